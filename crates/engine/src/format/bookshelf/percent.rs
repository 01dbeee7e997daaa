//! Shares as per cent. The decimal point is moved in the text, since dividing by a hundred would
//! round, and a converted circuit would get another hash.

/// The share that `number`, the text of a finite number, is in per cent.
pub(super) fn read(number: &str) -> f64 {
    let (digits, exponent) = split(number);
    format!("{digits}e{}", exponent.saturating_sub(2)).parse().unwrap_or(f64::NAN)
}

pub(super) fn write(share: f64) -> String {
    let text = format!("{:e}", share.abs());
    let (digits, exponent) = split(&text);
    let (sign, whole) = (if share < 0.0 { "-" } else { "" }, exponent + 3);
    let bare = digits.replace('.', "");
    match usize::try_from(whole) {
        _ if share == 0.0 => "0".to_owned(),
        Ok(whole @ 1..) if whole < bare.len() => {
            format!("{sign}{}.{}", &bare[..whole], &bare[whole..])
        }
        Ok(whole @ 1..) => format!("{sign}{bare:0<whole$}"),
        Ok(0) => format!("{sign}0.{bare}"),
        Err(_) => format!("{sign}{digits}e{}", exponent + 2),
    }
}

/// An exponent too long to read can only belong to a number that rounds to zero.
fn split(number: &str) -> (&str, i32) {
    let parts = number.split_once(['e', 'E']);
    parts.map_or((number, 0), |(digits, exponent)| (digits, exponent.parse().unwrap_or(i32::MIN)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_are_written_plainly_and_read_back_exactly() {
        let cases = [
            (0.5, "50"),
            (-0.372, "-37.2"),
            (0.007, "0.7"),
            (-0.0, "0"),
            (3e-9, "3e-7"),
            (12.0, "1200"),
        ];
        for (share, text) in cases {
            assert_eq!((write(share).as_str(), read(text)), (text, share));
        }
    }
}
