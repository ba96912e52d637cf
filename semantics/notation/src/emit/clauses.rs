//! One case of a rule, or one equation: a block that returns its result if it applies, and otherwise is left.

use super::types::{self, ident, none, some};
use super::writer::Writer;
use crate::grammar::{Grammar, Symbol};
use crate::heading::Role;
use crate::parser::Parser;
use crate::source::{Clause, Premise};
use crate::term::{CONDITION, CONTEXT, EFFECT, Head, Term};
use crate::{lexer, marks};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use std::rc::Rc;
use syn::{ExprCall, Result};

pub struct ClauseWriter<'g> {
    pub code: Writer<'g>,
    /// The judgement, relation or function that the clause belongs to.
    pub judgement: &'g Symbol,
    /// The rule has been chosen, so a premise that fails rejects the program.
    pub is_committed: bool,
    /// The printed premises that can reject, those of the rule's earlier cases first.
    pub checks: Vec<String>,
}

pub struct Written {
    pub code: TokenStream,
    /// The kernel's `Case`.
    pub printed: TokenStream,
    pub subject: String,
}

/// The parameter that holds the value of a hole.
pub fn input(hole: usize) -> Ident {
    ident(&format!("__in{hole}"))
}

pub fn taken(index: usize) -> Ident {
    ident(&format!("__taken{index}"))
}

/// `rule` is the static that describes it, unless it is an equation.
pub fn write(
    grammar: &Grammar,
    symbol: &Symbol,
    clause: &Clause,
    rule: Option<&Ident>,
    checks: &mut Vec<String>,
) -> Result<Written> {
    let pass = |needed| {
        let code = Writer::new(grammar, &clause.rust_words, needed);
        let mut writer = ClauseWriter { code, judgement: symbol, is_committed: false, checks: checks.clone() };
        writer.code.has_context = symbol.heading.touches_context();
        writer.clause(clause, rule).map(|written| (written, writer.code.needed, writer.checks))
    };
    // A piece of code that is needed may need another.
    let mut needed = BTreeSet::new();
    loop {
        let (written, learnt, all_checks) = pass(needed.clone())?;
        if learnt == needed {
            *checks = all_checks;
            return Ok(written);
        }
        needed = learnt;
    }
}

impl<'g> ClauseWriter<'g> {
    fn clause(&mut self, clause: &Clause, rule: Option<&Ident>) -> Result<Written> {
        let (grammar, symbol, label) = (self.code.grammar, self.judgement, self.code.label());
        let is_typing = symbol.heading.role == Role::Judgement;
        self.code.fail = quote!(break #label);
        let mut parser = Parser::new(grammar, &clause.conclusion.text.value());
        let (head, results) = self.writing(&clause.conclusion, |this| this.begin(&mut parser))?;
        let conclusion =
            marks::formula(grammar, &parser, &Vec::from_iter([&head].into_iter().chain(&results).map(Rc::as_ref)));
        let start = self.code.scope.context.clone().unwrap_or_default();

        let guards =
            clause.premises.iter().take_while(|premise| !is_typing || matches!(premise, Premise::Guard(_))).count();
        let mut premises = Vec::from_iter(clause.otherwise.then(|| "otherwise".to_owned()));
        premises.extend(self.premises(&clause.premises[..guards])?);
        let choosing = std::mem::take(&mut self.code.code);
        if is_typing {
            self.commit(&head);
        } else if rule.is_some() || !clause.effects.is_empty() {
            // The machine may have changed, so no other rule can be tried: it is stuck.
            self.code.fail = self.undefined();
        }
        premises.extend(self.premises(&clause.premises[guards..])?);
        if let Some(ExprCall { func, args, .. }) = &clause.prepaid {
            if symbol.heading.role != Role::Relation {
                return Err(syn::Error::new_spanned(func, "only a reduction is prepaid"));
            }
            let (stop, fired) =
                (some(quote!(__stop)), some(quote!(::stepwright_kernel::Fired { rule: &#rule, next: __stop })));
            self.code.push(quote!(if let #stop = cx.#func(#args) { return #fired; }));
        }
        let effects = clause.effects.iter().map(|effect| self.simple(effect, None)).collect::<Result<Vec<_>>>()?;
        let result = self.writing(&clause.conclusion, |this| match &clause.rejected {
            Some(_) if !is_typing => this.code.error("only a typing rule rejects"),
            Some(rejection) => this.reject_with(rejection, &conclusion, None).map(|()| this.code.fail.clone()),
            None => this.conclude(clause, (&head, &results), &start),
        })?;

        let (body, rejects) = (&self.code.code, clause.rejected.is_some());
        let applying = match symbol.heading.role {
            Role::Judgement => {
                let result = if rejects { result } else { quote!(::core::result::Result::Ok(#result)) };
                let judged = some(quote!(::stepwright_kernel::notation::apart(|| { #body #result })));
                quote!(let __rule = &#rule; cx.derivation.enter(__rule, span); return ::core::result::Result::Ok(#judged);)
            }
            Role::Relation => {
                let fired = some(quote!(::stepwright_kernel::Fired { rule: &#rule, next: #result }));
                quote!(#body return #fired;)
            }
            _ => {
                let result = self.answer(if symbol.result == CONDITION { result } else { some(result) });
                quote!(#body return #result;)
            }
        };
        let formula = quote!(::stepwright_kernel::notation::Formula);
        let definition = clause.unfolds.as_ref().map(|call| self.definition(call)).transpose()?;
        let definition = definition.map_or(none(), |definition| some(marks::anchor(definition.heading.key())));
        let printed = quote!(::stepwright_kernel::notation::Case {
            premises: &[#(#formula(#premises)),*], conclusion: #formula(#conclusion), effects: &[#(#formula(#effects)),*],
            rejects: #rejects, definition: #definition,
        });
        let subject = marks::plain(&conclusion);
        let subject = subject.split(['⟶', '≜']).next().unwrap_or_default().trim().to_owned();
        Ok(Written { code: quote!(#label: { #choosing #applying }), printed, subject })
    }

    fn premises(&mut self, premises: &[Premise]) -> Result<Vec<String>> {
        premises.iter().filter_map(|premise| self.premise(premise).transpose()).collect()
    }

    fn answer(&self, plain: TokenStream) -> TokenStream {
        if self.judgement.can_refuse() { quote!(::core::result::Result::Ok(#plain)) } else { plain }
    }

    fn undefined(&self) -> TokenStream {
        let answer =
            self.answer(if self.judgement.heading.role == Role::Function && self.judgement.result == CONDITION {
                quote!(false)
            } else {
                none()
            });
        quote!(return #answer)
    }

    /// Reads the conclusion, and matches its inputs. Gives it, and the terms that it computes.
    fn begin(&mut self, parser: &mut Parser) -> Result<(Rc<Term>, Vec<Rc<Term>>)> {
        let symbol = self.judgement;
        let heads = |parser: &mut Parser, end| {
            let mut heads = Vec::new();
            symbol
                .productions
                .iter()
                .for_each(|production| parser.produce(production, symbol.result, (0, end), &mut heads));
            heads
        };
        let (end, is_equation) = (parser.tokens.len(), symbol.heading.role == Role::Function);
        let mut readings =
            if !is_equation || [CONDITION, EFFECT].contains(&symbol.result) { heads(parser, end) } else { Vec::new() };
        for sign in (0..end).filter(|_| is_equation) {
            if ["=", "≜", "⇔"].contains(&parser.tokens[sign].text.as_str())
                && let Some(body) = parser.term(symbol.result, (sign + 1, end))
            {
                let equation = |head| Rc::new(Term::new(CONDITION, Head::Equal, vec![head, body.clone()], 0));
                readings.extend(heads(parser, sign).into_iter().map(equation));
            }
        }
        let expected =
            format!("{}`{}`", if is_equation { "an equation for " } else { "" }, symbol.heading.templates[0]);
        let whole = self.chosen(parser, readings, &expected)?;
        let (head, results) = match whole.head {
            Head::Equal => (whole.parts[0].clone(), vec![whole.parts[1].clone()]),
            _ => (whole.clone(), symbol.outputs().into_iter().map(|hole| whole.parts[hole].clone()).collect()),
        };
        if let Some(hole) = symbol.context(false) {
            let Some(name) = head.parts[hole].variable() else {
                return self.code.error("the context that comes in is just `Γ`");
            };
            self.code.scope.context = Some(name.to_owned());
        }
        for (hole, input) in symbol.parameters().into_iter().map(|hole| (hole, input(hole))) {
            self.code.match_held(&head.parts[hole], quote!(#input))?;
        }
        Ok((head, results))
    }

    /// The rule is chosen: it takes the unprinted arguments, and a premise without an `else` must hold.
    fn commit(&mut self, head: &Term) {
        self.is_committed = true;
        // The rest of the rule borrows what was found in choosing it, so cannot also move it.
        self.code.scope.variables.values_mut().for_each(|bound| bound.owner = None);
        self.code.fail = quote!(return ::core::result::Result::Err(cx.derivation.stuck(__rule.id)));
        for (name, slot) in self.judgement.heading.takes.iter().zip((0..).map(taken)) {
            let value = quote!(#slot.take().expect("one rule is chosen"));
            match self.judgement.hole_called(name) {
                Some(hole) => {
                    self.code.bind_tree(head.parts[hole].variable().unwrap_or(&self.judgement.holes[hole].0), value)
                }
                None => {
                    let name = ident(name);
                    self.code.push(quote!(let #name = #value;));
                }
            }
        }
    }

    fn definition(&self, call: &ExprCall) -> Result<&'g Symbol> {
        let name = Some(call.func.to_token_stream().to_string());
        let mut functions = self.code.grammar.symbols.iter().filter(|symbol| symbol.heading.role == Role::Function);
        let definition = functions.find(|function| function.heading.name == name);
        definition.ok_or_else(|| syn::Error::new_spanned(&call.func, "no function with equations has this name"))
    }

    fn unfold(&mut self, call: &ExprCall) -> Result<TokenStream> {
        let (definition, tree) = (self.definition(call)?, self.code.fresh());
        let (name, arguments) = (&call.func, &call.args);
        let call = match definition.can_refuse() {
            true => types::unless_refused(quote!(crate::Semantics::#name(cx, #arguments))),
            false => quote!(crate::Semantics::#name(#arguments)),
        };
        self.code.or_fail(some(&tree), call);
        Ok(quote!(#tree))
    }

    /// Computes the results, leaves the right context, and builds the typed tree.
    fn conclude(&mut self, clause: &Clause, (head, results): (&Term, &[Rc<Term>]), start: &str) -> Result<TokenStream> {
        let symbol = self.judgement;
        let context = symbol.context(true).map(|hole| &head.parts[hole]);
        let used = Vec::from_iter(results.iter().chain(context).flat_map(|term| term.walk()));
        let is_movable = |name: &&str| {
            used.iter().filter(|term| term.variable() == Some(name)).count() == 1
                && used.iter().all(|term| term.binders().is_none())
                && !clause.rust_words.contains(&lexer::rust_name(name))
        };
        self.code.movable =
            used.iter().filter_map(|term| term.variable()).filter(is_movable).map(str::to_owned).collect();
        let mut values = results.iter().map(|result| self.code.owned(result)).collect::<Result<Vec<_>>>()?;
        match context {
            Some(context) => self.code.enter(context)?,
            None if symbol.result == CONTEXT => {}
            None => self.code.return_to(start)?,
        }
        let unfolded = clause.unfolds.as_ref().map(|call| self.unfold(call)).transpose()?;
        match (unfolded.or(clause.builds.as_ref().map(|tree| quote!(#tree))), &symbol.heading.yields) {
            (Some(tree), Some(_)) => values.push(tree),
            (None, None) => {}
            (None, Some(_)) => return self.code.error("this judgement yields a typed tree: write `builds …`"),
            (Some(_), None) => return self.code.error("there is no typed tree to build here"),
        }
        if values.is_empty() && symbol.heading.role == Role::Function && symbol.result == CONDITION {
            values.push(quote!(true));
        }
        let result = types::tuple(values);
        let Some(ExprCall { func, args, .. }) = &clause.metered else { return Ok(result) };
        let (arguments, result) =
            (Vec::from_iter(args.iter().map(|argument| self.code.local(quote!(#argument)))), self.code.local(result));
        Ok(quote!(cx.#func(#(#arguments,)* #result)))
    }
}
