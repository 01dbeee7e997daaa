//! Reading options as `sbatch` does, to find the few that concern floorlab.

/// The short options that take no value, and so may stand before another, as in `-vMfar`.
const SWITCHES: [char; 8] = ['h', 'H', 'O', 'Q', 's', 'v', 'V', 'W'];

/// What follows the short option `letter` in `argument`, if it has that option.
fn after_short(argument: &str, letter: char) -> Option<&str> {
    argument.strip_prefix('-')?.trim_start_matches(SWITCHES).strip_prefix(letter)
}

/// Whether `argument` sends the job to another cluster. A long option may be cut short.
pub(super) fn names_a_cluster(argument: &str) -> bool {
    let name = argument.split('=').next().unwrap_or_default();
    after_short(argument, 'M').is_some()
        || (name.starts_with("--cl") && "--clusters".starts_with(name))
}

/// The time limit that `arguments` set, and the index of the argument that holds it. The last
/// one counts.
pub(super) fn time_limit<'a>(arguments: &[&'a str]) -> Option<(usize, &'a str)> {
    (0..arguments.len()).rev().find_map(|index| {
        let argument = arguments[index];
        if argument == "--time" || after_short(argument, 't') == Some("") {
            return Some((index + 1, *arguments.get(index + 1)?));
        }
        Some((index, argument.strip_prefix("--time=").or_else(|| after_short(argument, 't'))?))
    })
}

/// The minutes that Slurm allows for a time limit: infinite for no limit, and none if `text` is
/// not a time.
pub(crate) fn minutes(text: &str) -> Option<f64> {
    if ["infinite", "unlimited", "-1"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Some(f64::INFINITY);
    }
    let number = |word: &str| word.parse::<u32>().ok().map(f64::from);
    let (days, clock) = match text.split_once('-') {
        Some((days, clock)) => (Some(number(days)?), clock),
        None => (None, text),
    };
    let parts: Vec<f64> = clock.split(':').map(number).collect::<Option<_>>()?;
    let seconds_in_each: &[f64] = match (days, parts.len()) {
        (None, 1 | 2) => &[60.0, 1.0],
        (_, 1..=3) => &[3600.0, 60.0, 1.0],
        _ => return None,
    };
    let clock: f64 = parts.iter().zip(seconds_in_each).map(|(part, seconds)| part * seconds).sum();
    let seconds = days.unwrap_or(0.0) * 86_400.0 + clock;
    Some(if seconds == 0.0 { f64::INFINITY } else { (seconds / 60.0).ceil() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_time_in_the_manual_of_sbatch_is_read() {
        let forms =
            ["90", "2:00", "2:01", "2:00:00", "1-2", "1-2:03", "1-2:03:04", "0", "UNLIMITED"];
        let expected =
            [90.0, 2.0, 3.0, 120.0, 1560.0, 1563.0, 1564.0, f64::INFINITY, f64::INFINITY];
        assert_eq!(forms.map(minutes), expected.map(Some));
        assert_eq!(["2h", "1.5", "", "1:2:3:4", "1-"].map(minutes), [None; 5]);
    }

    #[test]
    fn the_last_time_limit_counts_however_it_is_spelt() {
        for last in [&["--time=5"][..], &["--time", "5"], &["-t", "5"], &["-t5"], &["-vt5"]] {
            let arguments = [&["--time=9"], last, &["--time-min=1", "--tmp=2"]].concat();
            assert_eq!(time_limit(&arguments), Some((last.len(), "5")));
        }
    }

    #[test]
    fn another_cluster_is_seen_however_it_is_spelt() {
        for remote in ["--clusters=x", "--cluster=x", "--cluster", "--clust=x", "-M", "-Mx", "-vMx"]
        {
            assert!(names_a_cluster(remote), "{remote}");
        }
        for local in ["--cluster-constraint=x", "--comment=-M", "-pMain", "--mem=2M", "--"] {
            assert!(!names_a_cluster(local), "{local}");
        }
    }
}
