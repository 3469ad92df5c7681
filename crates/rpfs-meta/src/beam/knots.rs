//! The few positions at which the outlook is worked out. Between two, it is a straight line.

/// Near an end, a step is this share of the distance to it. No step is longer than the order over this.
const GROWTH: f32 = 0.5;
const FEWEST_STEPS: f32 = 17.0;

pub(super) struct Knots {
    /// By knot.
    pub(super) positions: Vec<usize>,
    /// By knot: how many positions it stands for.
    pub(super) room: Vec<f32>,
    /// By position: the knot at or before it but not the last, and how far it is to the next, from 0 to 1.
    places: Vec<(usize, f32)>,
}

impl Knots {
    /// They are closer at both ends of the order, where things change fastest. `jobs` is at least 2.
    pub(super) fn new(jobs: usize) -> Self {
        let (last, mut positions) = (jobs - 1, vec![0]);
        let (rate, most) = (GROWTH, jobs as f32 / FEWEST_STEPS);
        let mut places = Vec::with_capacity(jobs);
        while places.len() < last {
            let here = places.len();
            let step = (here as f32 * rate).min((last - here) as f32 * rate / (1.0 + rate));
            let step = (step.min(most) as usize).clamp(1, last - here);
            places.extend((0..step).map(|it| (positions.len() - 1, it as f32 / step as f32)));
            positions.push(here + step);
        }
        places.push((positions.len() - 2, 1.0));
        let mut room = vec![0.0; positions.len()];
        for &(knot, share) in &places {
            room[knot] += 1.0 - share;
            room[knot + 1] += share;
        }
        Self { positions, room, places }
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    /// The two knots around a position, each with its share.
    pub(super) fn around(&self, position: usize) -> [(usize, f32); 2] {
        let (knot, share) = self.places[position];
        [(knot, 1.0 - share), (knot + 1, share)]
    }

    /// Adds `weight` x a position's `row` to the means in `table`, which has such a row by knot.
    #[inline(always)]
    pub(super) fn add(&self, position: usize, row: &[f32], weight: f32, table: &mut [f32]) {
        for (knot, share) in self.around(position) {
            let weight = weight * share / self.room[knot];
            let means = &mut table[knot * row.len()..][..row.len()];
            means.iter_mut().zip(row).for_each(|(mean, value)| *mean += weight * value);
        }
    }

    /// Writes a position's `row`, from a table that has one by knot.
    #[inline(always)]
    pub(super) fn read(&self, position: usize, table: &[f32], row: &mut [f32]) {
        let (knot, share) = self.places[position];
        let (here, next) = table[knot * row.len()..].split_at(row.len());
        for ((value, here), next) in row.iter_mut().zip(here).zip(next) {
            *value = here + share * (next - here);
        }
    }
}
