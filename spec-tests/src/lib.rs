//! A test oracle and conformance suite for Archetype, Fate and Krypton.
