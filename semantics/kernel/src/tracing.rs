//! What a trace shows of a step, and the tests of tracing that the languages share.

use crate::{Inspect, Language, Observer, Program, Rule, Sample, Silent, limits};

/// The part of a configuration that its next step rewrites.
#[derive(Default)]
pub struct Redex {
    pub shown: String,
    /// The frames of the continuation that are outside it.
    outside: usize,
}

impl Redex {
    /// `depth` is the number of the configuration's frames.
    pub fn of(configuration: &dyn Inspect, depth: usize) -> Redex {
        let frames = configuration.frames_in_redex();
        Redex { shown: configuration.focus(frames), outside: depth.saturating_sub(frames) }
    }

    /// What stands in its place after the step.
    pub fn result(&self, configuration: &dyn Inspect, depth: usize) -> String {
        configuration.focus(depth.saturating_sub(self.outside))
    }
}

/// Gathers each label, and each step as its redex and what that becomes.
#[derive(Default)]
pub struct Steps {
    next: Redex,
    pub lines: Vec<String>,
}

impl Observer for Steps {
    fn announced(&mut self, label: &str) {
        self.lines.push(label.to_owned());
    }

    fn started(&mut self, configuration: &dyn Inspect) {
        self.next = Redex::of(configuration, configuration.snapshot().depth);
    }

    fn stepped(&mut self, _: &'static Rule, configuration: &dyn Inspect) {
        let depth = configuration.snapshot().depth;
        assert!(depth >= self.next.outside, "a step took off a frame outside its redex `{}`", self.next.shown);
        self.lines.push(format!("{} ⟶ {}", self.next.shown, self.next.result(configuration, depth)));
        self.next = Redex::of(configuration, depth);
    }
}

/// Asks for all that a trace shows.
struct Tracer {
    saw_a_frame: bool,
}

impl Observer for Tracer {
    fn wants_conclusions(&self) -> bool {
        true
    }

    fn stepped(&mut self, _: &'static Rule, configuration: &dyn Inspect) {
        self.saw_a_frame |= configuration.snapshot().depth > 0;
    }
}

/// Panics unless a well-typed sample gives the same output with and without a trace.
pub fn assert_tracing_changes_nothing(language: &dyn Language, sample: &Sample) {
    let run = |observer: &mut dyn Observer| {
        let output = language.run(&Program::new(&*sample.source), &sample.input, limits::DEFAULT_FUEL, observer);
        output.unwrap_or_else(|why| panic!("{why}\n{}{}", sample.source, sample.input))
    };
    let mut tracer = Tracer { saw_a_frame: false };
    assert_eq!(run(&mut tracer), run(&mut Silent), "{}", sample.source);
    assert!(tracer.saw_a_frame, "nothing was traced\n{}", sample.source);
}
