//! The points of a design. Each has a level, from 0, for every factor.

type Points = Vec<Vec<usize>>;

/// Every combination of factors with these `counts` of levels, unless there are more than `most`.
pub(super) fn full(counts: &[usize], most: usize) -> Option<Points> {
    counts.iter().try_fold(1, |size: usize, &it| size.checked_mul(it)).filter(|&it| it <= most)?;
    Some(counts.iter().fold(vec![Vec::new()], |points, &count| {
        let extended = |point: Vec<_>| (0..count).map(move |level| [&point[..], &[level]].concat());
        points.into_iter().flat_map(extended).collect()
    }))
}

/// An orthogonal array of strength 2: any two factors have each pair of levels equally often.
///
/// It is the product of one array for each prime in the counts, which gives Taguchi's L4, L8, L9,
/// L16, L25 and L27, and mixed ones such as 18 points for one factor of 2 levels and four of 3.
pub(super) fn array(counts: &[usize], most: usize) -> Option<Points> {
    let (mut points, mut rest) = (vec![vec![0; counts.len()]], counts.to_vec());
    // The least divisor that is left is a prime.
    while let Some(prime) = (2..=most).find(|prime| rest.iter().any(|it| it % prime == 0)) {
        let power = |count: &mut usize| {
            let mut power = 0;
            while count.is_multiple_of(prime) {
                (*count, power) = (*count / prime, power + 1);
            }
            power
        };
        let powers: Vec<u32> = rest.iter_mut().map(power).collect();
        let sizes =
            (1..).map(|digits| prime.pow(digits)).take_while(|it| it * points.len() <= most);
        let part = sizes.into_iter().find_map(|size| of_one_prime(prime, &powers, size))?;
        let joined = |point: &[usize], row: &[usize]| {
            let levels = point.iter().zip(row).zip(&powers);
            levels.map(|((level, part), &power)| level * prime.pow(power) + part).collect()
        };
        points = points.iter().flat_map(|it| part.iter().map(|row| joined(it, row))).collect();
    }
    points.sort();
    (points.len() <= most && rest.iter().all(|&it| it == 1)).then_some(points)
}

/// `size` points for factors with `prime` to these `powers` as their counts, if that is enough.
///
/// Numbers below `size` are vectors of their digits. A factor gets as many vectors as its power,
/// and its level at a point is their products with that point. Two factors are orthogonal if their
/// vectors span spaces that share only 0.
fn of_one_prime(prime: usize, powers: &[u32], size: usize) -> Option<Points> {
    let places = || (0..size.ilog(prime)).map(|digit| prime.pow(digit));
    let plus = |a, b, times| places().map(|it| (a / it + times * (b / it)) % prime * it).sum();
    let product = |a, b| places().map(|it| (a / it) * (b / it)).sum::<usize>() % prime;

    let (mut is_taken, mut points) = (vec![false; size], vec![vec![0; powers.len()]; size]);
    let mut largest_first: Vec<_> = (0..powers.len()).collect();
    largest_first.sort_by_key(|&factor| std::cmp::Reverse(powers[factor]));
    for factor in largest_first {
        let mut span: Vec<usize> = vec![0];
        for _ in 0..powers[factor] {
            let gained = |vector: usize| -> Vec<usize> {
                let sums = |times| span.iter().map(move |&it| plus(it, vector, times));
                (1..prime).flat_map(sums).collect()
            };
            let vector = (1..size).find(|&it| gained(it).iter().all(|&sum| !is_taken[sum]))?;
            span.extend(gained(vector));
            span[1..].iter().for_each(|&it| is_taken[it] = true);
            for (point, levels) in points.iter_mut().enumerate() {
                levels[factor] = levels[factor] * prime + product(point, vector);
            }
        }
    }
    Some(points)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_arrays_have_the_usual_sizes() {
        for (counts, size) in [
            (&[2; 3][..], 4),
            (&[2; 7], 8),
            (&[4, 2, 2, 2, 2], 8),
            (&[3; 4], 9),
            (&[4; 5], 16),
            (&[2, 3, 3, 3, 3], 18),
            (&[5; 6], 25),
            (&[3; 13], 27),
            (&[6, 4, 3, 3, 3], 72),
        ] {
            assert_eq!(array(counts, 500).unwrap().len(), size, "{counts:?}");
            assert_eq!(array(counts, size - 1), None);
        }
        assert_eq!(array(&[503], 500), None);
    }

    #[test]
    fn any_two_factors_are_balanced_and_no_point_comes_twice() {
        for counts in full(&[5; 4], 625).unwrap() {
            let counts: Vec<_> = counts.iter().map(|it| it + 2).collect();
            let points = array(&counts, 2000).unwrap();
            assert_eq!(HashSet::<_>::from_iter(&points).len(), points.len(), "{counts:?}");
            for (a, b) in (0..4).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let mut cells = vec![0; counts[a] * counts[b]];
                points.iter().for_each(|it| cells[it[a] * counts[b] + it[b]] += 1);
                assert!(cells.iter().all(|&it| it == cells[0]), "{counts:?}");
            }
        }
    }
}
