//! Splitting, reading and the reports on mistakes. The limits stop any search or reduction at once.

#![no_main]

use lamket_fuzz::{check, prepare};

const LIMITS: &str = ":set steps 1\n:set search 1\n:set trace 1\n:set graph 1\n:set qubits 8\n\
                      :set scalar 2000\n:set size 5000";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((mut interpreter, script)) = prepare(input, LIMITS) {
        interpreter.run(script).iter().for_each(check);
    }
});
