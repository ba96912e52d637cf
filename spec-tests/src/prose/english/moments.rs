//! Tells when a sentence says that a value is held.

use super::Reader;
use crate::prose::claims::Moment;
use std::ops::Range;

/// The first kind that has a word in the text.
fn named_in(words: &str) -> Option<Moment> {
    let passing = pattern!(
        r"\b(iteration|round|pass|turn|time (round|through)|step|halfway|",
        r"after the (first|second|third)|(after|on|at) (the \w+ )?line)\b",
    );
    let start = pattern!(
        r"\b(start(s|ing)?|begins?|beginning|initial\w*|at first|originally|defaults?|declare[sd]|",
        r"(deploy|originat)\w+|on entry)\b",
    );
    let end = pattern!(
        r"\b(ends?|ended|finally|final|finish\w*|afterwards|still|leav(es?|ing)|left|remains?|stays?|ultimately|done|",
        r"after (both|all))\b",
    );
    let sometime = pattern!(
        r"\b(before|until|inside|within|during|was|because|since|sets?|assign\w*|gets|takes|receives|first|binds?)\b|",
        r"^ ?as\b|\bin the\b",
    );
    let later = pattern!(r"\b(after|once|when|becomes|reaches|goes|makes)\b");
    let kinds = [
        (passing, Moment::Passing),
        (start, Moment::Start),
        (end, Moment::End),
        (sometime, Moment::Sometime),
        (later, Moment::Later),
    ];
    kinds.into_iter().find(|(kind, _)| kind.is_match(words)).map(|(_, moment)| moment)
}

impl Reader<'_> {
    /// By the link of a claim, and by the words of its clause on either side.
    pub(super) fn moment(&self, claim: Range<usize>, link: &str) -> Moment {
        let (before, after) = (&self.skeleton.text[..claim.start], &self.skeleton.text[claim.end..]);
        let start = pattern!(r";|\b(so|but|and|then)\b").find_iter(before).last().map_or(0, |it| it.start());
        let start = start + pattern!(r"^(since|because|as) [^,]*,").find(&before[start..]).map_or(0, |it| it.end());
        let end = pattern!(r"[,;:]| (so|but|and|because|since)\b").find(after).map_or(after.len(), |it| it.start());
        let around = format!("{} {link} {}", &self.left[start..claim.start], &after[..end]);
        let is_a_step = pattern!(r"^,? (so|then|and then|and finally|which|until|before)\b").is_match(after);
        let is_of_a_part = pattern!(r"\b(loop|block|line|branch|assignment)\b").is_match(&around);
        match named_in(&around) {
            Some(Moment::Sometime) if link.contains("now") && !is_a_step => Moment::Now,
            Some(Moment::Start) if self.calls.first().is_some_and(|call| *call < claim.start) => Moment::End,
            Some(Moment::End) if is_of_a_part => Moment::Later,
            Some(moment) => moment,
            None if is_a_step => Moment::Sometime,
            None if link.contains("now") || self.is_all_that_is_said(claim) => Moment::Now,
            None => Moment::Unsaid,
        }
    }

    fn is_all_that_is_said(&self, claim: Range<usize>) -> bool {
        let opening = pattern!(
            r"(^|, so |[;:] )((here|so|now|thus|therefore|then|hence|as a result|note that|the value of|the variable|",
            r"the),? )*[_, ]*(and )?$",
        );
        let closing = pattern!(r"^(,? (and )?(@|\w+) (is )?#|, not #| here)*(\.?$|,? (because|since|as)\b)");
        opening.is_match(&self.left[..claim.start]) && closing.is_match(&self.skeleton.text[claim.end..])
    }
}
