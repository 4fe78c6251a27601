//! Gravity files in each format: what they give, and what must not pass in silence.

use oblate::{Body, Case, CaseBuilder};
use serde_json::json;

use crate::support::gravity::{JGM_3_ZONALS, Model};
use crate::support::{assert_near, comparing, load_beside, near, number};

/// A builder whose body is the file with this `content`. Its name tells nothing of its format.
fn with_file(content: impl AsRef<[u8]>) -> CaseBuilder {
    Case::builder().content("field.txt", content.as_ref()).set("body.file", "field.txt")
}

fn read(builder: CaseBuilder) -> (Body, String) {
    let (body, warnings) = builder.build_body().unwrap_or_else(|error| panic!("{error}"));
    (body, warnings.join("\n"))
}

#[track_caller]
fn assert_refused(builder: CaseBuilder, words: &str) {
    let error = builder.build_body().unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

/// JGM-3's zonals, unnormalised here.
fn jgm_3() -> Body {
    let zonals: Vec<_> = (2..).zip(JGM_3_ZONALS).map(|(n, c)| -f64::from(2 * n + 1).sqrt() * c).collect();
    Body::from_zonals(398_600.441_5, 6_378.136_3, &zonals).unwrap()
}

#[test]
fn jgm_3_is_the_same_field_in_each_format() {
    assert_near(jgm_3().j2(), 1.082_636_0e-3, 1e-10);
    for file in Model::jgm_3().files() {
        assert_eq!(read(with_file(&file)), (jgm_3(), String::new()));
        assert_eq!(
            read(with_file(&file).set("body.name", "earth").set("body.degree", 20)),
            (jgm_3().cut_at(20), String::new())
        );
    }
}

#[test]
fn an_unnormalised_file_gives_the_same_field() {
    let model = Model { is_normalised: false, claims_normalised: false, ..Model::of_no_preset() };
    let model = Model { zonals: JGM_3_ZONALS[..40].into(), ..model };
    for file in model.files() {
        let (body, warnings) = read(with_file(file));
        assert!(
            (2..=41).all(|n| (body.zonal(n) / jgm_3().zonal(n) - 1.0).abs() < 1e-14) && warnings.is_empty(),
            "{warnings}"
        );
    }
}

#[test]
fn any_encoding_and_line_end_gives_the_same_field() {
    for file in Model::jgm_3().files().map(|file| file.replace('\r', "")) {
        let utf_16: Vec<_> = format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin_title = [b"G\xfcrr\n\n", file.trim_end().as_bytes()].concat();
        for content in [
            file.replace('\n', "\r").into_bytes(),
            format!("\u{feff}{file}\n\n\u{1a}").into_bytes(),
            utf_16,
            latin_title,
        ] {
            assert_eq!(read(with_file(content)), (jgm_3(), String::new()));
        }
    }
}

#[test]
fn a_model_above_the_limit_needs_a_degree() {
    let model = Model::jgm_3().extended_to(365);
    for file in model.files() {
        assert_refused(with_file(&file), "goes to degree 365, but the limit is 360");
        let (body, warnings) = read(with_file(&file).set("body.degree", 360));
        assert_eq!((body.degree(), warnings.as_str()), (360, ""));
        assert_near(body.zonal(360) / (-721_f64.sqrt() * model.zonals[358]), 1.0, 1e-14);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_or_gives_only_whole_zonals_with_a_warning() {
    let model = Model { zonals: JGM_3_ZONALS[..7].into(), ..Model::jgm_3() };
    for (format, file) in model.files().iter().enumerate() {
        // A cut in the last row loses no zonal, and leaves no sign unless the format has an end mark.
        let last_row = file.trim_end().rfind('\n').unwrap();
        let mut unseen = 0;
        for length in 0..last_row {
            let cut = || with_file(&file.as_bytes()[..length]);
            if let Ok((body, _)) = cut().build_body() {
                // Rows by order that end with a whole order are a model of that order.
                assert_eq!((format, body), (0, jgm_3().cut_at(8)), "at {length}");
                unseen += 1;
            } else if let Ok((body, warnings)) = cut().set("body.degree", 4).build_body() {
                assert!(body == jgm_3().cut_at(4) && warnings[0].contains("cut short"), "{warnings:?}");
            }
        }
        assert!(unseen < last_row / 8, "{unseen}");
    }
    let shadr = Model::jgm_3().shadr();
    let to_40 = &shadr[..shadr.find("   41,    0").unwrap()];
    assert_refused(with_file(to_40), "set `degree` to 40 or less");
    assert_refused(with_file(to_40).set("body.degree", 41), "its last zonal is J40");
}

#[test]
fn a_wrong_normalisation_never_passes_in_silence() {
    let short = |model: Model| Model { zonals: JGM_3_ZONALS[..11].into(), ..model };
    for is_normalised in [true, false] {
        let mislabelled = |model| Model { is_normalised, claims_normalised: !is_normalised, ..short(model) };
        for file in mislabelled(Model::jgm_3()).files() {
            assert_refused(with_file(file), "but they are not");
        }
        for file in mislabelled(Model::of_no_preset()).files() {
            assert!(read(with_file(file)).1.contains("they do not look so"));
        }
    }
    let negated = Model { zonals: JGM_3_ZONALS.map(|c| -c).into(), ..Model::jgm_3() };
    assert_refused(with_file(negated.cof()), "the wrong sign");
    assert_refused(
        with_file(Model::jgm_3().icgem().replace("fully_normalized", "schmidt")),
        "fully_normalized or unnormalized",
    );
    assert_refused(
        with_file(Model::jgm_3().shadr().replacen("    1, 0.0", "    2, 0.0", 1)),
        "the normalisation is `2`",
    );
}

#[test]
fn a_wrong_unit_never_passes_in_silence() {
    let scaled = |model: Model, mu: f64, radius: f64| Model {
        mu_m3_s2: mu * model.mu_m3_s2,
        radius_m: radius * model.radius_m,
        ..model
    };
    // The first and the last format are in metres, and the second in km.
    for (format, factor) in [1e-3_f64, 1e3, 1e-3].into_iter().enumerate() {
        let file = |model, mu, radius| with_file(&scaled(model, mu, radius).files()[format]);
        assert_refused(file(Model::jgm_3(), factor.powi(3), 1.0), "which no body has");
        assert_refused(file(Model::jgm_3(), 1.0, factor), "which no body has");
        assert_refused(file(Model::jgm_3(), factor.powi(3), factor), "those of earth if the file is in");
        assert!(
            read(file(Model::of_no_preset(), factor.powi(3), factor))
                .1
                .contains("if that is not the body's size")
        );
    }
    let swapped = "0.2203186869109080E+14, 0.2440000000000000E+07 0.1204865600000000E-02,  160,  160,    1, 0.0, 0.0\n2,0,-0.225E-04,0.0\n";
    assert_refused(with_file(swapped), "the radius in km first");
}

#[test]
fn a_file_of_another_body_is_refused() {
    for file in Model::jgm_3().files() {
        assert_refused(with_file(file).set("body.name", "venus"), "is a model of earth, not of venus");
    }
    assert_refused(
        with_file(Model::of_no_preset().cof()).set("body.name", "mars"),
        "of another body, not of mars",
    );
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    let icgem = Model::jgm_3().icgem();
    for (from, to, words) in [
        ("9.57170590888000d-7", "9,57170590888000d-7", "field.txt:15: C is `9,57"),
        ("9.57170590888000d-7", "NaN", "must be a finite number"),
        ("gfc    4    0", "gfc    3    0", "a second row of degree 3"),
        ("gfc    4    0", "gfc    4    5", "above its degree"),
        ("gfc    4    0", "gcf    4    0", "must start with one of"),
        ("max_degree 70", "max_degree 60", "the header ends the model at 60"),
        ("max_degree 70", "", "has no `max_degree`"),
        ("gfc 0 0 1.0", "gfc 0 0 2.0", "C00 is 2"),
        ("gravity_field", "topography", "must be gravity_field"),
        ("end_of_head", "", "not a gravity file"),
    ] {
        assert_refused(with_file(icgem.replace(from, to)), words);
    }
    assert_refused(with_file(Model::jgm_3().shadr().replace("9.57170590888000E-7", "")), "C is ``");
    assert_refused(with_file(b"\x1f\x8b\x08"), "gzip");
    assert_refused(with_file("x".repeat(1 << 20)), "line 1 has over");
}

#[test]
fn what_is_left_out_is_warned_of() {
    let icgem = Model::jgm_3().icgem();
    let warnings = |text: String| read(with_file(text)).1;
    let varying = icgem.replace("gfc    2    0", "trnd 2 0 1e-11 0\ngfct 2 0");
    assert!(read(with_file(&varying)).0 == jgm_3() && warnings(varying).contains("varies with time"));
    assert!(warnings(icgem.replace("gfc    5    0", "# ")).contains("no row for J5"));
    assert!(warnings(icgem.replace("gfc 1 0 0.0", "gfc 1 0 1e-4")).contains("J1 of -1.73e-4 is left out"));

    // To degree 2 the two tesseral terms have the size 1.2e-3/4 each, and C20 is 4.84e-4.
    for file in (Model { tesseral_size: 1.2e-3, ..Model::jgm_3() }).files() {
        let (_, warning) = read(with_file(file).set("body.degree", 2));
        assert!(warning.contains("rival its zonals: to degree 2 their size is 0.88"), "{warning}");
    }
}

#[test]
fn the_keys_change_a_file_as_they_change_a_preset() {
    let file = || with_file(Model::jgm_3().cof()).set("body.degree", 30);
    let (body, warnings) = read(file().set("body.j20", 0).set("body.j40", 1e-8).set("body.zonal_scale", 2));
    assert_eq!(
        [2, 19, 20, 31, 40].map(|n| body.zonal(n)),
        [2.0 * jgm_3().j2(), 4.0 * jgm_3().zonal(19), 0.0, 0.0, 4e-8]
    );
    assert_eq!(warnings, "");
    let (_, warning) = read(file().set("body.radius_km", 6371));
    assert!(
        warning.contains("the zonals of field.txt belong to a radius of 6378.1363 km")
            && warning.ends_with("19 more"),
        "{warning}"
    );
}

#[test]
fn a_study_cites_the_model_and_can_be_rebuilt_from_its_record_or_its_digest() {
    let text = near(&(comparing(&["variation"]) + "[sweep]\ndegree = [4, 30]"))
        .replace("[orbit]", "file = 'jgm/3.gfc'\ndegree = 20\n[orbit]");
    let files = [("jgm/3.gfc", Model::jgm_3().icgem())];
    let summary =
        |case: &Case| serde_json::to_value(oblate::comparison::run(case).unwrap().summary()).unwrap();
    let case = load_beside(&text, &files).unwrap();
    let first = summary(&case);
    let mut citation = first["gravity_model"].clone();
    assert_near(number(&citation["tesseral_ratio"].take()), 0.0095, 5e-4);
    let expected = json!({
        "file": "jgm/3.gfc", "format": "ICGEM", "name": "JGM3", "tide_system": "zero-tide", "degree": 70, "tesseral_ratio": null
    });
    assert_eq!((citation, &first["warnings"]), (expected, &json!([])));
    assert_eq!(summary(&load_beside(case.to_toml(), &files).unwrap()), first);

    // The folder is gone by now.
    let (path, digest) = case.gravity_digest().unwrap();
    let case_path = case.input_files().next().unwrap();
    assert!(digest.len() < 10_000 && case.input_files().any(|file| file == path));
    let rebuilt = Case::builder().file(case_path).content(case_path, text.as_bytes()).content(path, digest);
    assert_eq!(summary(&rebuilt.build().unwrap()), first);
}

#[test]
fn a_stored_digest_still_opens() {
    let digest = "oblate gravity digest 1\n{\"name\":\"A\",\"format\":\"ICGEM\",\"tide_system\":null,\"mu_km3_s2\":4e4,\"radius_km\":3e3,\"degree\":3,\
                  \"zonals\":[1e-3,2e-6],\"missing_degrees\":[],\"tesseral_powers\":[0.0,0.0],\"is_cut_short\":false,\"warnings\":[\"kept\"]}";
    assert_eq!(
        read(with_file(digest)),
        (Body::from_zonals(4e4, 3e3, &[1e-3, 2e-6]).unwrap(), "field.txt: kept".into())
    );
}
