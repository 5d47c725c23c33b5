use super::{Definition, Fault, Formula, Parameters, Sort, Unit};

fn table(definitions: &[(&str, &str)]) -> Result<Parameters, String> {
    let parsed = definitions.iter().map(|(name, text)| (name.to_string(), Definition::parse(text).unwrap()));
    Parameters::new(Some(Unit::Millimetre), parsed.collect()).map_err(|faulty| faulty.fault.to_string())
}

fn length(text: &str) -> Result<f64, Fault> {
    table(&[("h", "w / 2"), ("w", "120"), ("α1", "30°")])
        .unwrap()
        .evaluate(&Definition::parse(text)?)?
        .as_sort(Sort::Length)
}

#[test]
fn formulas_are_read_as_at_school() {
    for (text, value) in [
        ("-3^2+25", 16.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("-2^-2", -0.25),
        ("2 - -3", 5.0),
        ("8-3-2", 3.0),
        ("8/4/2", 1.0),
        ("2*-3^2", -18.0),
        (" 80/4 + 2×3 ", 26.0),
        ("(1 + 2) * (3 − 5)", -6.0),
        ("SQRT(16)^2", 16.0),
        ("1e3", 1e3),
        (".5", 0.5),
        ("12,5", 12.5),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("h + w", 180.0),
        ("max(w, 2,5; h)", 120.0),
        ("min(h,w)", 60.0),
        ("w * sin(α1)", 60.0),
        ("cos(90)", 0.0),
        ("acos(0.5)", 60.0),
        ("tan(45)", 1.0),
        ("40mm", 40.0),
        ("1.5in", 38.1),
        ("2 cm + 1", 21.0),
        ("3/8\"", 9.525),
        ("1ft", 304.8),
        ("(1+1)m", 2000.0),
        ("w/4mm", 30.0),
    ] {
        assert_eq!(length(text), Ok(value), "{text}");
    }
}

#[test]
fn fractions_of_an_inch_are_read_as_in_a_workshop() {
    for (text, inches) in [
        ("2*3/8in", 0.75),
        ("3/8in*2", 0.75),
        ("-2*-3/8in", 0.75),
        ("(1 + 2)/8in", 0.375),
        ("h*3/8\"", 22.5),
        ("1in + 2 * 3/8in", 1.75),
        ("1 1/2in", 1.5),
        ("2 * 1 1/2 in", 3.0),
        ("-1 1/2in + 2in", 0.5),
        ("6 3/16\"", 6.1875),
        ("2'6\"", 30.0),
        ("2' 6 1/2\" / 2", 15.25),
        ("2'-6\"", 30.0),
        ("2'-6 1/2\"", 30.5),
        ("2'-6-1/2\" * 2", 61.0),
        ("2' - 6\"", 18.0),
        ("2'-1'", 12.0),
        ("2ft-6in", 18.0),
        ("2ft 1/2in", 24.5),
        ("-1'6\" + 2'", 6.0),
        ("w/4in * 1in", 120.0 / 101.6),
    ] {
        assert!((length(text).unwrap() / 25.4 - inches).abs() < 1e-12, "{text}");
    }
    assert!(["1 3/2in", "1 1/0in", "2'6", "2'6mm"].iter().all(|text| length(text).is_err()));
}

#[test]
fn a_formula_is_solved_for_one_of_its_sources() {
    let parameters = table(&[("h", "w / 2"), ("w", "120"), ("t", "3")]).unwrap();
    let formula = Formula::parse("sqrt(h^2 + (t + 1)^2)").unwrap();
    assert_eq!(parameters.sources(&formula), ["t", "w"]);
    assert!((parameters.solved_for("w", &formula, 5.0).unwrap() - 6.0).abs() < 1e-9);
    assert_eq!(parameters.solved_for("w", &formula, 3.0), None);
}

#[test]
fn a_mistake_is_named() {
    for (text, cause) in [
        ("", "is empty"),
        ("3 +", "should follow"),
        ("(3", "not closed"),
        ("2w", "\"w\" cannot follow \"2\""),
        ("5km", "no unit"),
        ("3 $", "\"$\""),
        ("1/0", "no finite value"),
        ("min(1, sqrt(-1))", "no finite value"),
        ("1e999", "no finite value"),
        ("inf", "no parameter"),
        ("W", "did you mean \"w\""),
        ("sqr(4)", "did you mean \"sqrt\""),
        ("max(1,2)", "a space after"),
        ("1,200.5", "unclear"),
        ("1,200", "could be 1200 or 1.2"),
        ("2 * α1", "an angle is given"),
        ("1mm + 2°", "an angle is given"),
        (&"(".repeat(400), "not closed"),
        (&"-".repeat(400), "should follow"),
        (&"(".repeat(5000), "at most"),
    ] {
        let error = length(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_cycle_is_spelt_out_and_a_long_chain_is_no_trouble() {
    let error = table(&[("x", "a"), ("a", "b + 1"), ("b", "2 * a")]).unwrap_err();
    assert!(error.ends_with("a → b → a"), "{error}");
    assert!(table(&[("a", "1"), ("a", "2")]).unwrap_err().contains("twice"));
    assert!(table(&[("2a", "1")]).is_err() && table(&[("pi", "3")]).is_err());

    let links: Vec<[String; 2]> =
        (0..50_000).map(|index| [format!("p{index}"), format!("p{} + 1", index + 1)]).collect();
    let mut chain: Vec<(&str, &str)> = links.iter().map(|[name, text]| (&**name, &**text)).collect();
    chain.push(("p50000", "0"));
    assert_eq!(table(&chain).unwrap().list()[0].value.number, 50_000.0);
}

/// Random sums are written with only the brackets that they need, and worked out without the parser.
#[test]
fn random_arithmetic_comes_to_what_its_tree_does() {
    fn tree(depth: u8, rng: &mut fastrand::Rng) -> (String, f64, u8) {
        let choice = if depth == 0 { 6 } else { rng.u8(..6) };
        let mut side = |least: u8| {
            let (text, value, binding) = tree(depth - 1, rng);
            (if binding < least { format!("({text})") } else { text }, value)
        };
        let (sign, binding, apply): (&str, u8, fn(f64, f64) -> f64) = match choice {
            0 => ("+", 1, |a, b| a + b),
            1 => ("-", 1, |a, b| a - b),
            2 => ("*", 2, |a, b| a * b),
            3 => ("/", 2, |a, b| a / b),
            4 => {
                let (text, value) = side(3);
                return (format!("-{text}"), -value, 3);
            }
            5 => {
                let (text, value) = side(5);
                return (format!("{text}^2"), value.powf(2.0), 4);
            }
            _ => {
                let digit = rng.u8(1..10);
                return (digit.to_string(), digit.into(), 5);
            }
        };
        let [(left, a), (right, b)] = [side(binding), side(binding + 1)];
        (format!("{left} {sign} {right}"), if b == 0.0 && sign == "/" { f64::NAN } else { apply(a, b) }, binding)
    }
    for seed in 0..500 {
        let (text, value, _) = tree(4, &mut fastrand::Rng::with_seed(seed));
        assert_eq!(length(&text).ok(), Some(value).filter(|value| value.is_finite()), "{text}");
    }
}
