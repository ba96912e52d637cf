//! What a walk through the small programs has covered.

use super::ledger::Ledger;
use super::stream::BLOCK;
use crate::languages;
use crate::report::text::count;
use serde::Serialize;
use std::fmt;
use stepwright_kernel::specimens::SmallPrograms;

/// The small programs that are numbered below some number.
#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Extent {
    /// Every program up to this size is among them.
    size: usize,
    /// How many those are.
    programs: u64,
    /// How many of the next size are among them, and how many there are of that size.
    begun: u64,
    of: u64,
}

impl Extent {
    pub(crate) fn below(number: u64, space: &SmallPrograms) -> Extent {
        let mut extent = Extent { size: 0, programs: 0, begun: 0, of: 0 };
        for &of in &space.by_size {
            if number - extent.programs < of {
                return Extent { begun: number - extent.programs, of, ..extent };
            }
            (extent.size, extent.programs) = (extent.size + 1, extent.programs + of);
        }
        extent
    }

    /// Up to the first program that no exhaustive part of a campaign has tested, if it has such a part.
    pub(crate) fn of(ledger: &Ledger) -> Option<Extent> {
        let parts = Vec::from_iter(ledger.parts.iter().filter(|part| part.plan.variety.exhaustive));
        // Numbers mean the same only in one grammar.
        let parts = Vec::from_iter(parts.iter().filter(|part| part.plan.programs == parts[0].plan.programs));
        parts.first()?;
        let done = |block| parts.iter().filter_map(|it| Some(it.done.within(it.plan.shard.position(block)?))).max();
        let (block, done) = (0..).map(|block| (block, done(block).unwrap_or(0))).find(|(_, done)| *done < BLOCK)?;
        let explorer = languages::named(&ledger.subject.language).ok()?.explorer()?;
        Some(Extent::below(block * BLOCK + done, explorer.small_programs()))
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Extent { size, programs, begun, of } = *self;
        let whole = format!("every small program up to size {size} ({})", count(programs as usize, "program"));
        let part = format!("the first {begun} of the {of} of size {}", size + 1);
        match (programs, begun) {
            (0, 0) => f.write_str("no unbroken run of small programs from the first"),
            (0, _) => write!(f, "the first {begun} of the {of} small programs of size {}", size + 1),
            (_, 0) => f.write_str(&whole),
            _ => write!(f, "{whole}, and {part}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_counts_only_when_it_is_whole() {
        let space = SmallPrograms { grammar: "", by_size: vec![0, 3, 10] };
        assert_eq!(Extent::below(2, &space), Extent { size: 1, programs: 0, begun: 2, of: 3 });
        assert_eq!(Extent::below(3, &space), Extent { size: 2, programs: 3, begun: 0, of: 10 });
        assert_eq!(Extent::below(12, &space), Extent { size: 2, programs: 3, begun: 9, of: 10 });
        assert_eq!(Extent::below(99, &space), Extent { size: 3, programs: 13, begun: 0, of: 0 });
    }
}
