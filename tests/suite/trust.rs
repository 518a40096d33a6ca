//! What is said is so, and what may have been meant otherwise gets a warning.

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};

#[test]
fn a_result_is_not_folded_to_a_name_that_lacks_its_type() {
    for calculus in ["vectorial", "vectorial-star", "additive", "scalar", "lambda2", "fpairs"] {
        for narrow in [r"\x:A. x", r"\x. (x : A)"] {
            let mut own = interpreter(calculus);
            succeed(&mut own, &format!("assume a : A\nlet n = {narrow}"));
            assert_eq!(shown(&succeed(&mut own, r"\x. x")), "id : ∀X. X → X\n");
        }
    }
    let script = "let k = \\x:B. (x : S(B))\n\\x:B. x";
    assert_contains(&shown(&succeed(&mut interpreter("sx"), script)), "\nλx:𝔹. x : 𝔹 ⇒ 𝔹");
    let script = "assume a : A\nlet n = \\x:A. x\nn";
    assert_contains(&shown(&succeed(&mut interpreter("scalar"), script)), "n : A → A\nn : A → A");
}

#[test]
fn rounding_disproves_no_identity() {
    let mut sx = interpreter("sx");
    for identity in [
        "1 - cos(0.0001)^2 = sin(0.0001)^2",
        "(1 - cos(0.0001)^2) * |0> = sin(0.0001)^2 * |0>",
        "(1 - cos(0.0001)^2) * |0> ~ sin(0.0001)^2 * |0>",
        "measure (cos(0.0001) * |0> + sin(0.0001) * |1>) = |1> with 1 - cos(0.0001)^2",
    ] {
        let reply = last_json(&mut sx, &format!("refute {identity}"));
        assert_eq!((&reply["ok"], &reply["certain"]), (&true.into(), &false.into()), "{identity}");
    }
    assert_eq!(last_json(&mut sx, "refute cos(1) = 0.5403")["certain"], true);
    let signs = "refute exp(30) * |0> + |1> ~ exp(30) * |0> - |1>";
    assert_eq!(last_json(&mut sx, signs)["certain"], true);
    assert_eq!(last_json(&mut sx, "refute 1 = 1 + 1/10^20")["certain"], true);
}

#[test]
fn a_claim_that_holds_by_the_tolerance_is_marked() {
    let mut sx = interpreter("sx");
    for claim in ["exp(1/10^12) = 1", "cos(1/10^6) * |0> = |0>", "unitary Rx(1)"] {
        assert_eq!(last_json(&mut sx, &format!("assert {claim}"))["approximate"], true, "{claim}");
        assert_contains(&fail(&mut sx, &format!("refute {claim}")), "within the tolerance");
    }
    assert_eq!(last_json(&mut sx, "refute cos(1) = 1")["approximate"], true);
    assert!(last_json(&mut sx, "assert unitary H")["approximate"].is_null());
}

#[test]
fn dust_beside_the_largest_entry_of_a_vector_or_a_matrix_does_not_count() {
    let script = r"
        let dusty = \x:B. if x then |1> else |0> + approx(1e-16) * |1>
        assert unitary dusty
        assert dusty ~ (\x:B. x)
        assert dusty |0> ~ i * |0> up to phase
        refute cos(1) * |0> + 1/10^20 * |1> ~ cos(1) * |0>
        refute dusty |0> = |0>
        refute Rx(1/10^11) |0> ~ |0>
        refute unitary (\x:B. if x then |1> else |0> + approx(1e-6) * |1>)";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn a_dropped_factor_leaves_no_exact_number() {
    let mut star = interpreter("vectorial-star");
    let matrix = last_json(&mut star, ":matrix matrix(cos(1/10^6), 0; 0, 1)");
    assert_eq!(matrix["rows"][0][0]["exact"], false);
    let weight = last_json(&mut star, ":weight cos(1/10^6) * true");
    assert!(weight["type_weight"]["exact"] == false && weight["term_weight"]["exact"] == false);
    let state = last_json(&mut interpreter("sx"), "cos(1/10^6) * |0>\nlet a = it\n:state a");
    assert_eq!(state["amplitudes"]["0"]["exact"], false);
}

#[test]
fn a_weak_strategy_disproves_no_equation_and_no_theorem() {
    let mut lambda = interpreter("lambda");
    succeed(&mut lambda, ":set strategy name\n:test 50");
    assert_eq!(last_json(&mut lambda, r"refute \y. id y = \y. y")["certain"], false);
    assert_eq!(last_json(&mut lambda, "refute id a = b")["certain"], true);
}

#[test]
fn the_sign_for_an_approximate_number_compares_nothing() {
    for text in ["1/sqrt(2) ≈ 0.707", "assert cos(1) ≈ 0.54", "|0> ≈ |0>", "let a = pi ≈ 3.14"]
    {
        assert_contains(&fail(&mut interpreter("sx"), text), "does not compare");
    }
}

#[test]
fn text_with_a_likelier_reading_gets_a_warning() {
    for (calculus, text, warning) in [
        ("lambda", "λfx.fx", "`fx` is one variable"),
        ("lambda", "λfx.f(fx)", "`fx` is one variable"),
        ("lineal", r"(\x₁.x₁x₁) a", "is one variable, and free"),
        ("vectorial", "assume p : ∀XY.X→Y→X", "`XY` is one type variable"),
        ("scalar", ":sub True <: Bool", "`True` is read as a type variable"),
        ("sx", "let g = |0>\n\n  - |1>", "a statement of its own"),
        ("sx", "cos(1)≈0.54", "is a product"),
        ("sx", "let g = |0>\n- |1>", "a statement of its own"),
    ] {
        let said = shown(&succeed(&mut interpreter(calculus), text));
        assert_eq!(said.matches(warning).count(), 1, "{said}");
    }
    for (calculus, text) in [
        ("lambda", r"\fx. fx"),
        ("lambda", r"\xs.xs"),
        ("sx", "|0>\n-|1>"),
        ("sx", "# less\n- |1>"),
    ] {
        assert!(!shown(&succeed(&mut interpreter(calculus), text)).contains("Warning"), "{text}");
    }
}

#[test]
fn a_name_with_a_number_sign_is_taken_whole_in_quotes() {
    let folder = tempfile::tempdir().unwrap();
    let (mut sx, path) = (interpreter("sx"), folder.path().join("hw #1.lk"));
    let warned = shown(&succeed(&mut sx, &format!(":save {}", path.display())));
    assert_contains(&warned, "starts a comment");
    succeed(&mut sx, &format!(":save \"{}\" # this week's", path.display()));
    assert!(path.exists());
}

#[test]
fn what_fails_at_a_reload_is_still_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [file, saved] = ["a.lk", "saved.lk"].map(|name| folder.path().join(name));
    let (mut sx, save) = (interpreter("sx"), format!(":save {}", saved.display()));
    std::fs::write(&file, "let a = |0>").unwrap();
    succeed(&mut sx, &format!(":load {}\nlet c = NOT a", file.display()));
    std::fs::write(&file, "let a = |0").unwrap();
    sx.run(":reload");
    assert_contains(&shown(&succeed(&mut sx, &save)), "is saved only as");
    assert_contains(&std::fs::read_to_string(&saved).unwrap(), "# failed: let c = NOT a");
    std::fs::write(&file, "let a = |0>").unwrap();
    succeed(&mut sx, &format!(":reload\n{save}"));
    assert_contains(&std::fs::read_to_string(&saved).unwrap(), "\nlet c = NOT a");
}

#[test]
fn the_export_of_a_circuit_says_that_the_calculus_was_changed() {
    let (folder, mut sx) = (tempfile::tempdir().unwrap(), interpreter("sx"));
    succeed(&mut sx, ":disable proy\n:circuit H >> T");
    for extension in ["tex", "typ", "svg", "html", "qasm"] {
        let path = folder.path().join("c").with_extension(extension);
        succeed(&mut sx, &format!(":export {}", path.display()));
        assert_contains(&std::fs::read_to_string(path).unwrap(), "Switched off: proy.");
    }
}
