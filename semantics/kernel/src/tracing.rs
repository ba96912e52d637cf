//! The test, which every language makes, that tracing changes nothing.

use crate::{Inspect, Language, Observer, Program, Rule, Sample, Silent, limits};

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
