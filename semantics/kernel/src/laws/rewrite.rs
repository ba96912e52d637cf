//! The sides of a law as patterns.

use super::graph::Node;
use super::law::Instance;
use super::{Law, Term, Theory};
use crate::Refusal;
use egg::{ENodeOrVar, Id, Pattern, PatternAst, Var};

/// A law, read from one side to the other.
pub(super) struct Rewrite {
    /// `None` for a change in how a sequence nests, which does not show in the text.
    pub law: Option<&'static Law>,
    pub from: Term,
    pub to: Term,
    pub searcher: Pattern<Node>,
    pub variables: Vec<(String, Var)>,
}

impl Rewrite {
    /// Both readings of every pattern of a language.
    pub fn all(theory: &dyn Theory) -> Result<Vec<Rewrite>, Refusal> {
        let mut rewrites = Vec::new();
        for law in theory.patterns() {
            rewrites.extend(Rewrite::both_ways(Some(law), theory.fragment(law.left)?, theory.fragment(law.right)?));
        }
        Ok(rewrites)
    }

    pub fn regroupings() -> [Rewrite; 2] {
        let [a, b, c] = ["a", "b", "c"].map(Term::leaf);
        let (early, late) = (Term::sequence(&[a.clone(), b.clone()]), Term::sequence(&[b, c.clone()]));
        Rewrite::both_ways(None, Term::sequence(&[early, c]), Term::sequence(&[a, late]))
    }

    fn both_ways(law: Option<&'static Law>, left: Term, right: Term) -> [Rewrite; 2] {
        [(left.clone(), right.clone()), (right, left)].map(|(from, to)| {
            let (mut ast, mut variables) = (PatternAst::default(), Vec::new());
            compile(&from, &mut ast, &mut variables);
            Rewrite { law, from, to, searcher: Pattern::new(ast), variables }
        })
    }

    /// Whether it applies to anything at all of a type, as `a` to `a + 0` does.
    pub fn only_grows(&self) -> bool {
        variable(&self.from).is_some()
    }

    /// Both sides for a match, if the parts that it lacks can be made and the side conditions hold.
    pub fn sides(&self, mut instance: Instance, fresh_suffix: &str) -> Option<(Term, Term)> {
        if let Some(law) = self.law {
            for name in law.fresh {
                let local = || Term::leaf(format!("{name}{fresh_suffix}"));
                instance.entry((*name).to_owned()).or_insert_with(local).is_leaf().then_some(())?;
            }
            for (name, make) in law.supplies {
                if !instance.contains_key(*name) {
                    instance.insert((*name).to_owned(), make(&instance)?);
                }
            }
            law.unmet(&instance).next().is_none().then_some(())?;
        }
        Some((fill(&self.from, &instance)?, fill(&self.to, &instance)?))
    }
}

/// The name of the variable that a part of a pattern is.
pub(super) fn variable(part: &Term) -> Option<&str> {
    let name = &*part.template;
    let is_letter = name.len() == 1 && name.as_bytes()[0].is_ascii_alphabetic();
    (part.is_leaf() && (is_letter || ["body", "yes", "no"].contains(&name))).then_some(name)
}

pub(super) fn fill(pattern: &Term, instance: &Instance) -> Option<Term> {
    let complete = pattern.parts().filter_map(variable).all(|name| instance.contains_key(name));
    complete.then(|| pattern.replacing(&|part| instance.get(variable(part)?).cloned()))
}

fn compile(pattern: &Term, ast: &mut PatternAst<Node>, variables: &mut Vec<(String, Var)>) -> Id {
    let Some(name) = variable(pattern) else {
        let children = pattern.children.iter().map(|child| compile(child, ast, variables)).collect();
        return ast.add(ENodeOrVar::ENode(Node { template: pattern.template.clone(), children }));
    };
    let index = variables.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
        variables.push((name.to_owned(), Var::from_u32(variables.len() as u32)));
        variables.len() - 1
    });
    ast.add(ENodeOrVar::Var(variables[index].1))
}
