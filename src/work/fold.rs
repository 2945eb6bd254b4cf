//! A fold along a result, at the cost of what the result has changed.

/// Makes `values[i]` the value of the prefix that ends with `items[i]`, where the first `kept` items
/// are those of the last call. `step` gets the value before an item, unless that is the first.
#[inline(always)]
pub fn refold<I: Copy, T: Copy>(
    values: &mut Vec<T>,
    items: &[I],
    kept: usize,
    step: impl Fn(Option<T>, I) -> T,
) {
    values.truncate(kept);
    let mut last = values.last().copied();
    for &item in &items[values.len()..] {
        let value = step(last, item);
        values.push(value);
        last = Some(value);
    }
}
