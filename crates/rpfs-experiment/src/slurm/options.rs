//! The user's options for `sbatch`, as lines of a job script.

use std::fmt;

use crate::error::{Result, StudyError};

/// One option, such as `--partition=long`, `-p long` or `--exclusive`.
#[derive(Debug)]
pub(super) struct Directive {
    name: String,
    pub(super) value: Option<String>,
}

impl Directive {
    /// The options in one `--sbatch`. A word that is no option goes on with the value before it.
    pub(super) fn parse(text: &str) -> Result<Vec<Self>> {
        let is_option = |word: &str| {
            let name = word.strip_prefix("--").or(word.strip_prefix('-'));
            name.is_some_and(|name| name.starts_with(|it: char| it.is_ascii_alphabetic()))
        };
        if !is_option(text) || text.contains(char::is_control) {
            let cause = format!("{text:?} is not an option such as --partition=long");
            return Err(StudyError::Invalid { place: "--sbatch".into(), cause });
        }
        let mut directives = Vec::new();
        let mut rest = text.trim_end();
        while !rest.is_empty() {
            let name = if rest.starts_with("--") { rest.find(['=', ' ']) } else { Some(2) };
            let (name, tail) = rest.split_at(name.unwrap_or(rest.len()));
            let mut starts = tail.match_indices(' ').map(|(at, _)| at + 1);
            // Within a value that is quoted already, a dash starts no option.
            let value_of =
                |end: usize| tail[..end].strip_prefix('=').unwrap_or(&tail[..end]).trim();
            let is_open = |value: &str| value.starts_with(QUOTES) && unquoted(value).is_none();
            let end = starts.find(|&at| is_option(&tail[at..]) && !is_open(value_of(at)));
            let end = end.unwrap_or(tail.len());
            let value = Some(value_of(end)).filter(|it| !it.is_empty() || tail.starts_with('='));
            let value = value.map(|value| unquoted(value).unwrap_or(value).into());
            directives.push(Self { name: name.into(), value });
            rest = &tail[end..];
        }
        Ok(directives)
    }

    /// `sbatch` takes any start of a long name that is no other's.
    pub(super) fn is_array(&self) -> bool {
        self.name == "-a" || (self.name.starts_with("--ar") && "--array".starts_with(&self.name))
    }
}

const QUOTES: [char; 2] = ['"', '\''];

fn unquoted(value: &str) -> Option<&str> {
    QUOTES.iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote))
}

impl fmt::Display for Directive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        let Some(value) = &self.value else { return Ok(()) };
        // A short option's value may be optional too, and then must touch it.
        f.write_str(if self.name.starts_with("--") { "=" } else { "" })?;
        if value.contains([' ', '#', '"', '\'', '\\']) {
            write!(f, "\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
        } else {
            f.write_str(value)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_stays_one_word() {
        for (given, lines) in [
            ("--partition=long", &["--partition=long"][..]),
            ("--exclusive", &["--exclusive"]),
            ("--comment=my study", &[r#"--comment="my study""#]),
            ("--comment it's #1 - a \"b\"", &[r#"--comment="it's #1 - a \"b\"""#]),
            ("--comment='a -b' -p long", &[r#"--comment="a -b""#, "-plong"]),
            ("--exclusive --mem=4G --nice=-5", &["--exclusive", "--mem=4G", "--nice=-5"]),
            ("-J my name", &[r#"-J"my name""#]),
        ] {
            let parsed = Directive::parse(given).unwrap();
            assert_eq!(parsed.iter().map(Directive::to_string).collect::<Vec<_>>(), lines);
        }
        assert!(["long", "-", "--a\nb", "-é"].iter().all(|it| Directive::parse(it).is_err()));
    }
}
