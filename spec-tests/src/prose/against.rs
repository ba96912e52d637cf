//! Puts the questions behind a verdict to another implementation.

use super::{Status, Verdict};
use crate::protocol::messages::{self, Reply, Request};
use crate::protocol::{Implementation, oracle};
use crate::report::text::excerpt;
use crate::suite::compare::{Comparison, Expectation, Party, Rejection, compare};
use anyhow::{Result, bail};
use stepwright_kernel::Silent;

/// An example that the implementation treats otherwise than the page says is wrong there. It is an error if the
/// implementation gives no answer.
pub(crate) fn second_opinion(verdict: &mut Verdict, other: &mut Implementation) -> Result<()> {
    let name = format!("{} {}", other.hello().name, other.hello().version);
    if verdict.status() == Status::Sketch || verdict.trials.is_empty() {
        return Ok(());
    }
    if !other.hello().languages.iter().any(|language| language == verdict.language) {
        verdict.opinion = Some(format!("{name} does not implement {}", verdict.language));
        return Ok(());
    }
    let mut opinion = format!("{name} agrees");
    for request in std::mem::take(&mut verdict.trials) {
        let Some(expectation) = expectation(&request) else { continue };
        let reply = other.ask(&request);
        match compare(&request, &expectation, &reply, Party::Other) {
            Comparison::Conforms => {}
            Comparison::Skipped(why) => opinion = format!("{name} cannot tell: {}", excerpt(&why, 200)),
            Comparison::Error(why) => {
                verdict.opinion = Some(format!("{name} gave no answer"));
                bail!("{name} gave no answer: {}", excerpt(&why, 200));
            }
            Comparison::Differs(how) => {
                let does = departure(&expectation, &reply, &how);
                match verdict.status() {
                    Status::Wrong => verdict.opinion = Some(format!("but {name} {does}")),
                    _ => verdict.refute(
                        verdict.fence..verdict.fence,
                        format!("the rules bear the page out, but {name} {does}"),
                    ),
                }
                return Ok(());
            }
        }
    }
    verdict.opinion = Some(opinion);
    Ok(())
}

/// The oracle's answer, as far as another implementation can be held to it.
fn expectation(request: &Request) -> Option<Expectation> {
    let reply = oracle::answer(request, &mut Silent);
    match (reply.verdict, reply.output) {
        (messages::Verdict::Rejected, _) => Some(Expectation::Rejected(Rejection::default())),
        (messages::Verdict::Accepted, None) => Some(Expectation::Accepted),
        (messages::Verdict::Accepted, Some(mut output)) => {
            output.as_object_mut()?.remove("message");
            (!output.to_string().contains("\"out_of_fuel\"")).then_some(Expectation::Output(output))
        }
        _ => None,
    }
}

fn departure(expectation: &Expectation, reply: &Reply, how: &str) -> String {
    match (reply.verdict, expectation) {
        (messages::Verdict::Rejected, _) => format!("rejects it: {}", excerpt(&reply.messages(), 200)),
        (_, Expectation::Rejected(_)) => "accepts it".to_owned(),
        _ => format!("runs it otherwise: {}", excerpt(how, 300)),
    }
}
