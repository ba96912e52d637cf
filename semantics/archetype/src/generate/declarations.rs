//! A contract's declarations.

use super::grammar::Risk;
use super::holes::written;
use super::patterns::admits;
use super::scope::{Binding, Role, Routine, Site};
use super::{FAULT_PLACE, Generator};
use crate::statics::ty::{Enum, Field, Layout, Named, Record, Type};

/// The sorts of an entry's sections, in their order.
const SECTIONS: [&str; 7] = ["payment", "sourced", "called", "stated", "constants", "requirements", "refusals"];

const BODY: Site = Site {
    writes: false,
    in_entry: false,
    in_writer: false,
    lambda: None,
    has_the: false,
    in_predicate: false,
    depth: 2,
    nesting: 2,
};

impl Generator<'_> {
    pub(super) fn contract(&mut self) -> String {
        let mut data = self.declared("enums", [1, 2], Self::enumeration);
        data.extend(self.declared("records", [1, 2], |g| g.record(false)));
        data.extend(self.declared("events", [1, 2], |g| g.record(true)));
        data.extend(self.declared("states", [1, 1], Self::states));
        let mut parameters = self.declared("parameters", [1, 2], Self::parameter);
        data.extend(self.declared("assets", [1, 1], |g| Some(g.assets(&mut parameters))));
        data.extend(self.declared("parameters", [1, 2], Self::constant));
        self.several([1, 2], |g| g.any_type(2).and_then(|ty| g.store(&ty)));

        let mut code = self.declared("functions", [1, 2], Self::function);
        code.extend(self.declared("effects", [1, 2], |g| g.routine("function", "writer", true)));
        code.extend(self.declared("views", [1, 2], |g| g.routine("view", "view", true)));
        code.extend(self.declared("getters", [1, 1], Self::getter));
        let entries = if code.is_empty() { [2, 3] } else { [1, 2] };
        code.extend(self.several(entries, |g| Some(g.entry())));
        code.extend(self.declared("states", [1, 2], Self::transition));
        // The fault may not have come due, or may have gone with a form that could not be finished.
        if (self.fault_wait.is_some() || self.fault.is_some()) && !code.iter().any(|text| text.contains(FAULT_PLACE)) {
            code.push(self.at(BODY, |g| g.place_fault("flaw", "")));
        }

        let variables = self.globals.clone().into_iter().filter(|global| global.name.starts_with('s'));
        data.extend(variables.filter_map(|Binding { name, ty, .. }| {
            Some(format!("variable {name} : {ty} = {}", self.expected_literal(&ty)?))
        }));
        let parameters = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        format!("archetype sample{parameters}\n{}\n{}", data.join("\n"), code.join("\n"))
    }

    fn declared(
        &mut self,
        topic: &str,
        count: [usize; 2],
        make: impl FnMut(&mut Self) -> Option<String>,
    ) -> Vec<String> {
        if self.is_about(topic) { self.several(count, make) } else { Vec::new() }
    }

    fn enumeration(&mut self) -> Option<String> {
        let (name, most) = (self.fresh("kind"), if self.dice.chance(60) { 2 } else { 0 });
        let is_union = |ty: &Type| matches!(ty, Type::Enum(it) if it.variants.iter().any(|(_, of)| !of.is_empty()));
        let argument = |g: &mut Self| {
            g.type_for('T').filter(|ty| !ty.holds(&is_union) || g.dares(Risk::Refused, "declaration.enum"))
        };
        let variants = self.several([2, 4], |g| Some((g.fresh("C"), g.several([0, most], argument))));
        let lines = variants.iter().map(|(name, arguments)| match arguments.iter().map(written).collect::<Vec<_>>() {
            none if none.is_empty() => format!(" | {name}"),
            arguments => format!(" | {name}<{}>", arguments.join(" * ")),
        });
        let text = format!("enum {name} ={}", lines.collect::<String>());
        self.types.push(Type::Enum(Named::new(Enum { name, variants })));
        Some(text)
    }

    fn states(&mut self) -> Option<String> {
        self.states = self.several([2, 3], |g| Some(g.fresh("S")));
        let initial = self.dice.below(self.states.len() + 1);
        let mark = |index| if index == initial { " initial" } else { "" };
        let lines = self.states.iter().enumerate().map(|(index, state)| format!(" | {state}{}", mark(index)));
        Some(format!("states ={}", lines.collect::<String>()))
    }

    /// A field, and its declaration.
    pub(super) fn new_field(&mut self, ty: Type, in_key: bool, defaults: usize) -> (Field, String) {
        let name = self.fresh(if in_key { "id" } else { "f" });
        let default = self.dice.chance(defaults).then(|| self.expected_literal(&ty)).flatten();
        let text = format!("{name} : {ty}{}", default.as_ref().map_or(String::new(), |value| format!(" = {value}")));
        (Field { name, ty, default: default.map(|_| 0), in_key }, text)
    }

    fn record(&mut self, event: bool) -> Option<String> {
        let name = self.fresh(if event { "news" } else { "rec" });
        let fields =
            self.several([1, 4], |g| g.type_for('T').map(|ty| g.new_field(ty, false, if event { 0 } else { 20 })));
        let (fields, lines): (Vec<Field>, Vec<String>) = fields.into_iter().unzip();
        let mut text = format!("{} {name} {{ {} }}", if event { "event" } else { "record" }, lines.join("; "));
        if !event && fields.len() > 2 && self.dice.chance(60) {
            text += &format!(" as ({})", self.layout(&fields));
        }
        // Only the checker's record knows its layout: no form depends on it.
        self.types.push(Type::Record(Named::new(Record { name, event, fields, layout: Layout::Field })));
        Some(text)
    }

    fn layout(&mut self, fields: &[Field]) -> String {
        if let [only] = fields {
            return only.name.clone();
        }
        let (left, right) = fields.split_at(self.dice.between(1, fields.len() - 1));
        format!("({}, {})", self.layout(left), self.layout(right))
    }

    fn parameter(&mut self) -> Option<String> {
        let (name, ty, constant) = (self.fresh("p"), self.type_for('O')?, self.dice.chance(40));
        let default = self.dice.chance(30).then(|| self.expected_literal(&ty)).flatten();
        let default = default.map_or(String::new(), |value| format!(" = {value}"));
        let text = format!("{}{name} : {ty}{default}", if constant { "const " } else { "" });
        self.globals.push(Binding::new(name, ty, if constant { Role::Inlined } else { Role::Stored }));
        Some(text)
    }

    fn constant(&mut self) -> Option<String> {
        let (name, ty) = (self.fresh("k"), self.type_for('T')?);
        let text = format!("constant {name} : {ty} = {}", self.expected_literal(&ty)?);
        self.globals.push(Binding::new(name, ty, Role::Inlined));
        Some(text)
    }

    /// Brings some arguments into scope, and gives their types and their declaration.
    fn arguments(&mut self, count: [usize; 2], role: Role) -> (Vec<Type>, String) {
        let mut arguments = self.several(count, |g| {
            let key = g.dice.pick(&g.assets).map(|asset| asset.key_type()).filter(|_| g.dice.chance(50));
            let known = g.binding(|binding| admits('T', &binding.ty)).filter(|_| g.dice.chance(40));
            let ty = key.or(known.map(|binding| binding.ty)).or_else(|| g.type_for('T'))?;
            Some(Binding::new(g.fresh("a"), ty, role))
        });
        let lone_tuple = role == Role::Fixed && matches!(arguments[..], [Binding { ty: Type::Tuple(_), .. }]);
        if lone_tuple && !self.dares(Risk::Refused, "function.arguments") {
            arguments.push(Binding::new(self.fresh("a"), Type::Nat, role));
        }
        let declared: Vec<String> = arguments.iter().map(|a| format!("{} : {}", a.name, a.ty)).collect();
        self.locals.extend(arguments.iter().cloned());
        (arguments.into_iter().map(|argument| argument.ty).collect(), format!("({})", declared.join(", ")))
    }

    fn function(&mut self) -> Option<String> {
        let (kind, returns) =
            *self.dice.pick(&[("reader", true), ("reader", true), ("writer", true), ("procedure", false)])?;
        self.routine("function", kind, returns)
    }

    /// A function or a view.
    fn routine(&mut self, keyword: &str, kind: &'static str, returns: bool) -> Option<String> {
        let writes = matches!(kind, "writer" | "procedure");
        self.at(Site { writes, in_writer: kind == "writer", nesting: 1, ..BODY }, |g| {
            let name = g.fresh(if keyword == "view" { "look" } else { "fn" });
            let (arguments, declared) = g.arguments([0, 2], Role::Fixed);
            let result = if returns { g.type_for(if writes { 'O' } else { 'T' })? } else { Type::Unit };
            let mark = (kind == "writer").then(|| g.expand("mark", &[])).flatten().map_or(String::new(), |m| m + "; ");
            let body = if returns { g.returning(&result) } else { g.block([1, 2], |_| None) };
            let annotation = if returns { format!(" : {result}") } else { String::new() };
            let text = format!("{keyword} {name}{declared}{annotation} {{ {mark}{body} }}");
            g.routines.push(Routine { kind, name, arguments, result, called: false });
            Some(text)
        })
    }

    fn returning(&mut self, result: &Type) -> String {
        self.block([0, 1], |g| g.expand("result", std::slice::from_ref(result)))
    }

    fn getter(&mut self) -> Option<String> {
        self.at(Site { nesting: 1, ..BODY }, |g| {
            let (name, (_, declared), result) = (g.fresh("ask"), g.arguments([0, 2], Role::Steady), g.type_for('T')?);
            Some(format!("getter {name}{declared} : {result} {{ return {} }}", g.expression(&result)?))
        })
    }

    fn sections(&mut self, sorts: impl IntoIterator<Item = &'static str>) -> String {
        let site = std::mem::replace(&mut self.site, Site { depth: 1, ..BODY });
        let chosen = sorts.into_iter().filter_map(|sort| self.dice.chance(30).then(|| self.expand(sort, &[]))?);
        let text = chosen.map(|section| section + "\n").collect();
        self.site = site;
        text
    }

    fn entry(&mut self) -> String {
        self.at(Site { writes: true, in_entry: true, ..BODY }, |g| {
            let (name, (arguments, declared)) = (g.fresh("e"), g.arguments([0, 3], Role::Steady));
            let (sections, effect) = (g.sections(SECTIONS), g.block([2, 3], Self::calls_left));
            let text = format!("entry {name}{declared} {{ {sections} effect {{ {effect} }} }}");
            g.routines.push(Routine { kind: "entrypoint", name, arguments, result: Type::Unit, called: true });
            text
        })
    }

    /// Calls each function and view that nothing has called.
    fn calls_left(&mut self) -> Option<String> {
        let left: Vec<Routine> = self.routines.iter().filter(|routine| !routine.called).cloned().collect();
        let calls = left.iter().filter_map(|routine| self.expand(&format!("use-{}", routine.kind), &[]));
        Some(calls.collect::<Vec<_>>().join("; ")).filter(|calls| !calls.is_empty())
    }

    fn transition(&mut self) -> Option<String> {
        self.at(Site { writes: true, in_entry: true, nesting: 0, ..BODY }, |g| {
            let (name, (_, declared)) = (g.fresh("go"), g.arguments([0, 2], Role::Steady));
            let sections = g.sections(SECTIONS.into_iter().filter(|sort| *sort != "stated"));
            let (from, targets) = (g.expand("origin", &[])?, g.several([1, 2], |g| g.expand("target", &[])));
            (!targets.is_empty())
                .then(|| format!("transition {name}{declared} {{ {sections} {from} {} }}", targets.join(" ")))
        })
    }
}
