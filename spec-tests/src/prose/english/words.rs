//! The words that may stand between a subject and its value.

/// A link has one of these, unless its verb stands before its subject.
pub(super) const VERBS: &str = "= > is are was be been being equals equal holds hold holding held contains contain \
    containing becomes become became becoming remains remain stays stay keeps keep kept has have having gets get got \
    takes receives evaluates evaluate evaluated reduces simplifies gives give giving yields yield yielding returns \
    return returned produces produce results comes come works ends end ended finishes starts start begins reaches \
    reach reached reads stands set bound initialised initialized assigned left goes gone went grows grown rises risen \
    drops dropped falls fallen shrinks climbs rounds rounded truncates truncated defaults worth stores stored computes \
    updated reset increased decreased incremented changed changes totals amounts denotes sits lands jumps moves moved \
    inferred typed declared makes retains leaves obtain answers pushes turns turn winds picks";

/// It may have any number of these, and of adverbs in "-ly". None of them changes the value, as "by" would.
pub(super) const FILLERS: &str = ": - now still then also again therefore thus just already indeed first always here \
    both will would should does do must not never no longer about back instead afterwards itself the a an its value \
    values of to at as with in on out up down off new final initial default original old number integer boolean \
    character string letter word result type state unchanged too us you whole mere plain";

/// The verbs of "it *sets* `x` to 3".
pub(super) const TRANSITIVE: &str = "sets set setting leaves leave leaving makes make making binds bind binding brings \
    bring bringing takes taking raises raising lowers increases increments decreases decrements reduces changes \
    updates resets initialises initializes declares defines gives giving turns bumps moves puts keeps drops infers \
    assigns pushes doubles";

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

pub(super) fn has_a_verb(link: &str) -> bool {
    link.split([' ', ':']).any(|word| is_among(VERBS, word))
}
