//! What the calls reach. It is read from the runs that are compared, and not taken on the search's word.

use super::lines::{Line, Lines};
use super::report::{Report, Untaken};
use std::collections::{BTreeSet, HashSet};
use stepwright_kernel::explore::{Branch, Exploration, Way};
use stepwright_kernel::{Inspect, Observer, Rule, Span};

#[derive(Default)]
pub(super) struct Reach {
    /// As file and offset, which is all that says the line.
    starts: BTreeSet<(u32, u32)>,
    taken: HashSet<Branch>,
}

impl Observer for Reach {
    fn started(&mut self, configuration: &dyn Inspect) {
        self.starts.extend(configuration.place().map(|span| (span.file, span.start)));
        self.taken.extend(configuration.branch());
    }

    fn stepped(&mut self, _: &'static Rule, configuration: &dyn Inspect) {
        self.started(configuration);
    }
}

impl Reach {
    pub fn describe(&self, exploration: &Exploration, lines: &Lines, report: &mut Report) {
        let line = |&(file, start): &(u32, u32)| lines.line(Span { file, start, end: start });
        let reached: BTreeSet<Line> = self.starts.iter().map(line).collect();
        let code: BTreeSet<Line> = exploration.code.iter().map(|span| lines.line(*span)).collect();
        report.unreached = code.difference(&reached).map(|line| lines.place(*line)).collect();

        let untaken = Vec::from_iter(exploration.branches.iter().filter(|branch| !self.taken.contains(branch)));
        report.branches.total = exploration.branches.len();
        report.branches.reached = exploration.branches.len() - untaken.len();
        for Branch { span, way } in untaken {
            let (span, never) = match way {
                Way::When(true) => (span, "is never true"),
                Way::When(false) => (span, "is never false"),
                Way::Passes => (span, "never passes"),
                Way::Fails => (span, "never fails"),
                Way::Body => (span, "never loops"),
                Way::Arm(_, body) => (body, "has an arm that is never taken"),
            };
            let untaken = Untaken { place: lines.at(*span), never };
            if reached.contains(&lines.line(*span)) && report.untaken.last() != Some(&untaken) {
                report.untaken.push(untaken);
            }
        }
    }
}
