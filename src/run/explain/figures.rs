//! Numbers and times, rounded for a person.

/// With commas between the thousands.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// The number with this logarithm, to two digits.
pub fn number(digits: f64) -> String {
    let power = digits.floor();
    let lead = 10f64.powf(digits.fract());
    if power >= 9.0 {
        return format!("{:.1}e{power}", lead.min(9.9));
    }
    let unit = 10f64.powf((power - 1.0).max(0.0));
    grouped((10f64.powf(digits) / unit).round() as u64 * unit as u64)
}

/// The logarithm of 1,000 years in seconds.
pub const FOREVER: f64 = 10.5;

/// The time whose seconds have this logarithm.
pub fn duration(digits: f64) -> String {
    let units = [
        (3.156e7, "years"),
        (86400.0, "days"),
        (3600.0, "hours"),
        (60.0, "minutes"),
        (1.0, "seconds"),
        (1e-3, "ms"),
    ];
    match units.into_iter().find(|(seconds, _): &(f64, _)| digits >= (2.0 * seconds).log10()) {
        _ if digits >= FOREVER => "over 1,000 years".to_owned(),
        Some((seconds, unit)) => format!("about {} {unit}", number(digits - seconds.log10())),
        None => "under 2 ms".to_owned(),
    }
}
