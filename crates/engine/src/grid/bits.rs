//! Bit sets of small numbers, stored in slices of 64-bit words. The caller owns the slices, so many
//! sets can share one allocation.

/// The numbers that one word holds.
pub(crate) const WORD: usize = u64::BITS as usize;

#[inline]
pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / WORD] |= 1 << (member % WORD);
}

#[inline]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / WORD] >> (member % WORD) & 1 == 1
}

/// The members, rising.
#[inline]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    members_from(set, 0)
}

/// The members from `first` on, rising.
#[inline]
pub(crate) fn members_from(set: &[u64], first: usize) -> impl Iterator<Item = usize> {
    let mut index = first / WORD;
    let mut word = set.get(index).map_or(0, |word| word & (u64::MAX << (first % WORD)));
    std::iter::from_fn(move || {
        while word == 0 {
            index += 1;
            word = *set.get(index)?;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(index * WORD + bit)
    })
}

/// The members below `end`, falling. `end` is at most the number of bits in `set`.
#[inline]
pub(crate) fn members_below(set: &[u64], end: usize) -> impl Iterator<Item = usize> {
    let mut index = end / WORD;
    let mut word = set.get(index).map_or(0, |word| word & !(u64::MAX << (end % WORD)));
    std::iter::from_fn(move || {
        while word == 0 {
            index = index.checked_sub(1)?;
            word = set[index];
        }
        let bit = word.ilog2() as usize;
        word ^= 1 << bit;
        Some(index * WORD + bit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_scans_part_a_set_at_any_number() {
        let (all, mut set) = ([0, 5, 63, 64, 200, 255], [0; 4]);
        all.into_iter().for_each(|member| insert(&mut set, member));
        for split in 0..=256 {
            let (lower, upper) = all.split_at(all.partition_point(|&member| member < split));
            assert!(members_below(&set, split).eq(lower.iter().rev().copied()), "{split}");
            assert!(members_from(&set, split).eq(upper.iter().copied()), "{split}");
        }
    }
}
