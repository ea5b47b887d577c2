//! Two operations on big numbers, digit by digit. The library's own are faster on numbers of many
//! thousands of digits, but would add ten kilobytes to the page's download.

use num_bigint::BigUint;

pub(crate) fn decimal(number: &BigUint) -> String {
    const BILLION: u32 = 1_000_000_000;
    let (mut rest, mut parts) = (number.clone(), Vec::new());
    while rest.bits() > 0 {
        parts.push(u32::try_from(&rest % BILLION).unwrap_or(0));
        rest /= BILLION;
    }
    let first = parts.pop().unwrap_or(0).to_string();
    parts.iter().rev().fold(first, |text, part| text + &format!("{part:09}"))
}

pub(crate) fn product(a: &BigUint, b: &BigUint) -> BigUint {
    a.iter_u32_digits().rev().fold(BigUint::ZERO, |sum, digit| (sum << 32u8) + b * digit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_library() {
        let rng = &mut fastrand::Rng::with_seed(0);
        for digits in 0..200 {
            let [a, b] = [digits % 7, digits % 5]
                .map(|digits| BigUint::new((0..digits).map(|_| rng.u32(..)).collect()));
            assert_eq!((decimal(&a), product(&a, &b)), (a.to_string(), a * b));
        }
    }
}
