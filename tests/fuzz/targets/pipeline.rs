//! Everything from text to output, under limits that keep one run short.

#![no_main]

use lamket_fuzz::{check, prepare};

const LIMITS: &str = ":set steps 500\n:set search 3000\n:set trace 30\n:set graph 12\n\
                      :set qubits 6\n:set summands 200\n:set scalar 2000\n:set size 2000";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((mut interpreter, script)) = prepare(input, LIMITS) {
        interpreter.run(script).iter().for_each(check);
    }
});
