//! Type-checks the compiler's output and runs it, on Stepwright's own Michelson and chain.

use super::compiler::{Compiler, Created, Deployment, Placed};
use super::named::{self, Named, Offspring};
use crate::protocol::messages::{Hello, Op, Reply, Request, Verdict};
use crate::protocol::oracle::{guarded, refused};
use crate::protocol::server::Served;
use serde_json::{Map, Value as Json, json};
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use stepwright_kernel::{Program, Refusal, Silent, Span, limits};
use stepwright_michelson::internal::{Checked, Dialect, Source, check_data};
use stepwright_tezos::chain::{self, Code, Contract, Origination};
use stepwright_tezos::{Micheline, parse_michelson};

/// A request's fuel counts steps of Archetype, and one of those can be this many of Michelson.
const STEPS_PER_UNIT: u64 = 20;
const DEFAULT_FUEL: u64 = 100_000;
const ILL_TYPED: &str = "ill-typed Michelson";
const BAD_REQUEST: &str = "bad request";

pub(crate) struct OwnRunner(Compiler);

/// A reply other than `accepted`. It gets its `id` last.
type Early = Box<Reply>;

/// A well-typed contract, with its first storage.
#[derive(Clone)]
struct Compiled {
    script: Checked,
    storage: Micheline,
    contract: Rc<dyn Contract>,
    names: Rc<[String]>,
}

impl Served for OwnRunner {
    fn hello(&self) -> &Hello {
        self.0.hello()
    }

    fn ask(&mut self, request: &Request) -> Reply {
        if request.op == Op::Check || !self.hello().languages.contains(&request.language) {
            return self.0.ask(request);
        }
        let reply = match guarded(|| Ok(self.run(request))) {
            Ok(Ok(output)) => Reply { output: Some(output), ..Reply::new(&Json::Null, Verdict::Accepted) },
            Ok(Err(early)) => *early,
            Err(panic) => *blame("adapter fault", panic),
        };
        Reply { id: request.id.clone(), ..reply }
    }
}

impl OwnRunner {
    /// `script` is `compile.js`, and `folder` has the compiler's package.
    pub(crate) fn start(script: &Path, folder: &Path) -> anyhow::Result<OwnRunner> {
        Compiler::start(script, folder).map(OwnRunner)
    }

    fn run(&mut self, request: &Request) -> Result<Json, Early> {
        let mut input = object("`input`", request.input.as_ref())?;
        let fuel = request.fuel.unwrap_or(DEFAULT_FUEL).saturating_mul(STEPS_PER_UNIT);
        if input.get("chain").is_some_and(|chain| !chain.is_null()) {
            return self.run_chain(request, &input.into(), fuel);
        }
        let parameters = object("`parameters`", input.get("parameters"))?;
        let Compiled { script, storage, names, .. } =
            self.compile(request, request.program(), parameters.into(), None)?;
        input.insert("storage".to_owned(), storage.to_json());
        let mut output = script.run(&input.into(), fuel, &mut Silent).map_err(|why| blame(BAD_REQUEST, why))?;
        name_storage(&mut output, &names)?;
        for call in output["calls"].as_array_mut().into_iter().flatten() {
            name_storage(call, &names)?;
        }
        Ok(output)
    }

    fn run_chain(&mut self, request: &Request, input: &Json, fuel: u64) -> Result<Json, Early> {
        let (offspring, mut compiled) = (Offspring::default(), HashMap::new());
        let mut load = |Origination { path, parameters, storage }: &Origination| -> Result<Rc<dyn Contract>, Early> {
            let source = request.files.get(path).ok_or_else(|| bad_request(format!("there is no file {path}")))?;
            if path.ends_with(".tz") {
                let inner = originate_michelson(source, storage.as_ref()).map_err(|early| in_file(path, early))?;
                return Ok(Rc::new(Named { inner, names: None, offspring: offspring.clone() }));
            }
            let parameters: Json = parameters.iter().map(|(name, value)| (name.clone(), value.to_json())).collect();
            let key = (path.clone(), parameters.to_string());
            if !compiled.contains_key(&key) {
                let mut program = request.program();
                (program.path, program.source) = (Some(path.clone()), source.clone());
                let contract = self.compile(request, program, parameters, Some(&offspring));
                compiled.insert(key.clone(), contract.map_err(|early| in_file(path, early))?);
            }
            let Compiled { contract, names, .. } = compiled[&key].clone();
            Ok(Rc::new(Named { inner: contract, names: Some(names), offspring: offspring.clone() }))
        };
        // The chain stops at a contract that cannot be loaded, but cannot carry the compiler's reply.
        let mut stopped = None;
        let output = chain::run(input, fuel, &mut Silent, &mut |origination, _, _| {
            load(origination).map_err(|early| Refusal::Error(stopped.insert(early).messages()))
        });
        output.map_err(|why| stopped.unwrap_or_else(|| blame(BAD_REQUEST, why)))
    }

    /// On a chain, `offspring` learns of the contracts that this one can originate.
    fn compile(
        &mut self,
        request: &Request,
        program: Program,
        parameters: Json,
        offspring: Option<&Offspring>,
    ) -> Result<Compiled, Early> {
        let reuse_code = request.input.as_ref().is_some_and(|input| input["reuse_code"] == true);
        let input = json!({"parameters": parameters, "on_chain": offspring.is_some(), "reuse_code": reuse_code});
        let mut reply = self.0.ask(&Request::about("archetype", program, Some(input)));
        let Some(output) = reply.output.take() else { return Err(reply.into()) };
        let Deployment { code, storage, names, parameters, created } =
            serde_json::from_value(output).map_err(|why| blame("adapter fault", Refusal::Error(why.to_string())))?;
        parameters.iter().try_for_each(check_parameter)?;

        let typed = || -> Result<_, Refusal> {
            let script = judge(&code)?;
            let storage = parse(&storage)?;
            if let Some(offspring) = offspring {
                for Created { code, names } in created {
                    offspring.borrow_mut().push((parse(&code)?, names));
                }
            }
            Ok((script.with_storage(&storage)?, script, storage))
        };
        let (contract, script, storage) = typed().map_err(|why| blame(ILL_TYPED, why))?;
        Ok(Compiled { script, storage, contract, names: names.ok_or_else(unnamed)?.into() })
    }
}

/// A reply does not show the compiler's output, so a rejection names its instruction in place of a position.
fn judge(code: &str) -> Result<Checked, Refusal> {
    // The compiler emits `SUB` on mutez, which only contracts that are on the chain already may use.
    match Checked::new(Source::Text(code, Span::new(0, 0..0)), Dialect::Legacy, &mut Silent) {
        Err(Refusal::Rejected(why)) => {
            // What an instruction would have taken is advice for someone who writes Michelson.
            let fault = [": it takes `", ": write `"]
                .iter()
                .fold(&*why.message, |text, advice| text.split_once(advice).map_or(text, |(fault, _)| fault));
            let place = code.get(why.span.start as usize..why.span.end as usize).unwrap_or_default();
            let instruction = place.split(['{', '(']).next().unwrap_or_default().trim();
            let name = instruction.split(' ').next().unwrap_or_default();
            let is_unnamed = name.starts_with(char::is_uppercase) && !fault.contains(name);
            Err(Refusal::Error(if is_unnamed { format!("{fault}, at `{instruction}`") } else { fault.to_owned() }))
        }
        other => other,
    }
}

fn originate_michelson(source: &str, storage: Option<&Micheline>) -> Result<Rc<dyn Contract>, Early> {
    let script = Checked::new(Source::Text(source, Span::new(0, 0..0)), Dialect::Current, &mut Silent)
        .map_err(|why| refused(&Json::Null, &Program::new(source), why))?;
    let unit = Micheline::prim("Unit", Vec::new());
    script.with_storage(storage.unwrap_or(&unit)).map_err(|why| blame(BAD_REQUEST, why))
}

fn check_parameter(Placed { name, r#type, value }: &Placed) -> Result<(), Early> {
    let checked = parse(r#type).and_then(|ty| check_data(&parse(value)?, &ty, Dialect::Legacy));
    checked.map(drop).map_err(|why| blame(&format!("{BAD_REQUEST}: parameters: {name}"), why))
}

fn parse(text: &str) -> Result<Micheline, Refusal> {
    parse_michelson(text).map_err(|(_, why)| limits::unreadable(Span::default(), why))
}

/// Replaces the one key of a Michelson contract's `storage`, where there is one.
fn name_storage(holder: &mut Json, names: &[String]) -> Result<(), Early> {
    let Some(storage) = holder.get_mut("storage") else { return Ok(()) };
    let halves = |mut pair: Json| std::mem::take(pair.get_mut("args")?.as_array_mut()?).try_into().ok();
    *storage = named::split(names, storage["storage"].take(), halves).ok_or_else(unnamed)?.into_iter().collect();
    Ok(())
}

fn object(what: &str, given: Option<&Json>) -> Result<Map<String, Json>, Early> {
    match given {
        None | Some(Json::Null) => Ok(Map::new()),
        Some(Json::Object(keys)) => Ok(keys.clone()),
        Some(_) => Err(bad_request(format!("{what} must be an object"))),
    }
}

fn in_file(path: &str, mut early: Early) -> Early {
    early.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.file = Some(path.to_owned()));
    early
}

fn unnamed() -> Early {
    Reply::error(&Json::Null, named::unnamed().to_string()).into()
}

fn bad_request(why: String) -> Early {
    blame(BAD_REQUEST, Refusal::Error(why))
}

/// An error that starts with its culprit. What is unsupported, or passes one of our limits, is nobody's fault.
fn blame(culprit: &str, refusal: Refusal) -> Early {
    let message = refusal.to_string();
    Box::new(match refusal {
        Refusal::Unsupported(_) => Reply { message: Some(message), ..Reply::new(&Json::Null, Verdict::Unsupported) },
        _ if let Some(start) = message.find("limit passed:") => Reply::error(&Json::Null, &message[start..]),
        _ => Reply::error(&Json::Null, format!("{culprit}: {message}")),
    })
}
