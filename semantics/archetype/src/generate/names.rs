//! The names of a contract. Most contracts draw them from a few, wherever the language lets two binders share one.

use super::{Generator, shuffle};
use stepwright_kernel::Dice;

/// What stands before each name that the imported file declares. It is taken out of that file's own text.
pub(super) const LIBRARY: &str = "library::";

const PLAIN: [&str; 8] = ["a", "b", "e", "i", "k", "l", "v", "x"];

/// Names that are keywords or nearly, that Michelson uses, or that a compiler might make up for its own variables.
const ODD: &str = "state no accept %label %use %on %ref %if %to %end %map %list %entry %type Unit_ result storage \
    parameter amount sender code root main value values keys size index accu tmp ops res arg id asset_ x_0 \
    %_ops %_s %_a %_v %_k %_x %_tmp %_key %_asset %_accu %_res %_arg %_0";

/// The language's own names that a parameter may hide.
const BUILT_IN: [&str; 6] = ["balance", "level", "metadata", "now", "operations", "source"];

/// Without a limit the declarations, which nothing may hide, would leave the locals none of the few names.
const GLOBALS_FROM_THE_FEW: usize = 2;

#[derive(Default)]
pub(super) struct Names {
    /// None at all in a contract whose names are all different.
    few: Vec<&'static str>,
    made: usize,
    /// The locals in scope.
    pub open: Vec<String>,
    /// The contract, and the file that it imports.
    files: [File; 2],
    /// Names that are to be replaced, each by one that it then hides, if the checker allows that.
    pub hiding: Vec<(String, String)>,
}

#[derive(Default)]
struct File {
    /// Each declared name, with the stem of its kind.
    declared: Vec<(String, String)>,
    /// Those of the few that some local has had.
    bound: Vec<&'static str>,
}

impl File {
    fn declares(&self, name: &str) -> bool {
        self.declared.iter().any(|(declared, _)| declared == name)
    }
}

impl Names {
    pub fn new(dice: &mut Dice, has_states: bool) -> Names {
        let mut few = PLAIN.to_vec();
        shuffle(dice, &mut few);
        few.truncate(if dice.chance(25) { 0 } else { 4 });
        if !few.is_empty() && dice.chance(12) {
            let odd = Vec::from_iter(ODD.split_whitespace().filter(|name| !has_states || *name != "state"));
            let first = dice.below(odd.len());
            few.splice(..2, (0..3).map(|step| odd[(first + step * 7) % odd.len()]));
        }
        Names { few, ..Names::default() }
    }
}

impl Generator<'_, '_> {
    /// One that nothing else has.
    pub(super) fn unique(&mut self, stem: &str) -> String {
        self.names.made += 1;
        format!("{stem}{}", self.names.made)
    }

    /// One for a local or an argument, which no name in scope has.
    pub(super) fn local_name(&mut self, stem: &str) -> String {
        let Names { few, open, files, .. } = &mut self.names;
        let file = &mut files[usize::from(self.site.imported)];
        let is_free = |name: &&str| !self.site.in_fault && !file.declares(name) && !open.iter().any(|it| it == name);
        // The first is the likeliest, so that the locals of different routines meet.
        let free = Vec::from_iter(few.iter().copied().filter(is_free).take(2));
        let Some(&name) = self.dice.pick(&free) else { return self.unique(stem) };
        file.bound.push(name);
        open.push(name.to_owned());
        name.to_owned()
    }

    /// One for a binder that may be able to hide a variable, as that of a pattern can.
    pub(super) fn binder_name(&mut self, stem: &str) -> String {
        let hides = self.may_hide(10) && !self.dice.avoids("control.pattern.constructor");
        let hidden = hides.then(|| self.binding(|binding| !binding.name.contains(['.', ':']))).flatten();
        match hidden {
            Some(hidden) => self.hider(stem, hidden.name),
            None => self.local_name(stem),
        }
    }

    /// One for a parameter, which can hide a name of the language.
    pub(super) fn parameter_name(&mut self) -> String {
        match self.dice.pick(&BUILT_IN).filter(|_| self.may_hide(10)) {
            Some(hidden) => self.hider("p", (*hidden).to_owned()),
            None => self.global_name("p"),
        }
    }

    /// One for an event's field or a constructor, which can take over an earlier name of its kind.
    pub(super) fn usurping_name(&mut self, stem: &str) -> String {
        let earlier = self.names.files[0].declared.iter().filter(|(_, kind)| kind == stem);
        let earlier = Vec::from_iter(earlier.map(|(name, _)| name.clone()));
        match self.dice.pick(&earlier).filter(|_| self.may_hide(10)) {
            Some(hidden) => self.hider(stem, hidden.clone()),
            None => self.global_name(stem),
        }
    }

    fn may_hide(&mut self, percent: usize) -> bool {
        let Names { few, hiding, .. } = &self.names;
        !few.is_empty() && hiding.is_empty() && !self.site.imported && !self.is_aiming() && self.dice.chance(percent)
    }

    fn hider(&mut self, stem: &str, hidden: String) -> String {
        let name = self.unique(stem);
        self.names.hiding.push((name.clone(), hidden));
        name
    }

    /// One for a declaration that all the code of its file sees. The imported file may have it too.
    pub(super) fn global_name(&mut self, stem: &str) -> String {
        self.declared_name(stem, true)
    }

    /// One for a function, a view or an entry, which an earlier routine may have used for a local.
    pub(super) fn routine_name(&mut self, stem: &str) -> String {
        self.declared_name(stem, false)
    }

    fn declared_name(&mut self, stem: &str, is_seen_before: bool) -> String {
        let Names { few, files, .. } = &self.names;
        let (file, imported) = (&files[usize::from(self.site.imported)], &files[1].declared);
        let is_left = few.iter().filter(|name| file.declares(name)).count() < GLOBALS_FROM_THE_FEW;
        let shared: Vec<&str> = match self.dice.below(10) {
            _ if few.is_empty() || self.site.in_fault => Vec::new(),
            0..5 => imported.iter().filter(|(_, kind)| kind == stem).map(|(name, _)| &**name).collect(),
            5 => imported.iter().map(|(name, _)| &**name).collect(),
            6 | 7 if is_left => few.clone(),
            _ => Vec::new(),
        };
        let is_free = |name: &&str| !(file.declares(name) || is_seen_before && file.bound.contains(name));
        let name = self.dice.pick(&Vec::from_iter(shared.into_iter().filter(is_free))).map(|name| (*name).to_owned());
        let name = name.unwrap_or_else(|| self.unique(stem));
        self.names.files[usize::from(self.site.imported)].declared.push((name.clone(), stem.to_owned()));
        name
    }

    /// A declared name as the contract writes it.
    pub(super) fn qualified(&self, name: String) -> String {
        if self.site.imported { LIBRARY.to_owned() + &name } else { name }
    }
}

/// The text, with some of its words replaced.
pub(super) fn respelt<'w>(text: &str, replacement: impl Fn(&str) -> Option<&'w str>) -> String {
    let is_sign = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let mut respelt = String::with_capacity(text.len());
    for part in text.split_inclusive(is_sign) {
        let word = part.trim_end_matches(is_sign);
        respelt.extend([replacement(word).unwrap_or(word), &part[word.len()..]]);
    }
    respelt
}
