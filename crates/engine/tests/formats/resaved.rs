//! Ordinary files give the same circuit as clean ones.

use floorlab_engine::format;

use crate::Files;

const SAMPLES: [&str; 9] = [
    "chip.blocks",
    "chip.aux",
    "course.block",
    "macro.yal",
    "heat.desc",
    "heat.flp",
    "list.txt",
    "chip.toml",
    "sheet.csv",
];

fn assert_same(samples: &[&str], way: &str, save: impl Fn(&str) -> Vec<u8>) {
    let mut texts = samples.iter().flat_map(|sample| Files::sample(sample).0).map(|(_, text)| text);
    assert!(texts.any(|text| save(&text) != text.as_bytes()), "{way} changes no sample");
    for sample in samples {
        let clean = Files::sample(sample);
        let files: Vec<_> = clean.0.iter().map(|(name, text)| (name, save(text))).collect();
        let circuit = format::read(sample, &files).map(|reading| reading.circuit);
        assert_eq!(circuit, Ok(clean.read().unwrap().circuit), "{sample} with {way}");
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
}

#[test]
fn line_ends_and_blank_lines_change_nothing() {
    for end in ["\r\n", "\r", " \t\n", "\n\n", "\n  \n", "\n  "] {
        assert_same(&SAMPLES, end, |text| text.replace('\n', end).into());
    }
    assert_same(&SAMPLES, "no final newline", |text| text.trim_end().into());
    assert_same(&SAMPLES, "a blank start", |text| format!("\n\n{text}").into());
    assert_same(&SAMPLES, "Ctrl-Z", |text| format!("{text}\x1a").into());
}

#[test]
fn encodings_change_nothing() {
    assert_same(&SAMPLES, "a mark", |text| format!("\u{feff}{text}").into());
    assert_same(&SAMPLES, "UTF-16LE", |text| utf16(text, u16::to_le_bytes));
    assert_same(&SAMPLES, "UTF-16BE", |text| utf16(text, u16::to_be_bytes));
}

#[test]
fn names_keep_their_letters_in_every_encoding() {
    let read = |bytes: Vec<u8>| format::read("c.csv", &vec![("c.csv", bytes)]).unwrap();
    for (encoding, names) in [
        (encoding_rs::WINDOWS_1252, ["mémoire", "cœur"]),
        (encoding_rs::WINDOWS_1252, ["Zähler", "Größe"]),
        (encoding_rs::WINDOWS_1251, ["память", "ядро"]),
        (encoding_rs::SHIFT_JIS, ["メモリ", "演算器"]),
    ] {
        let text = format!("name,width,height\n{},4,2\n{},2,2\n", names[0], names[1]);
        for (bytes, is_guessed) in [
            (encoding.encode(&text).0.into_owned(), true),
            (utf16(&text, u16::to_le_bytes), false),
            (text.clone().into_bytes(), false),
        ] {
            let reading = read(bytes);
            assert_eq!([0, 1].map(|block| &reading.circuit.blocks[block].name), names);
            let told = reading.warnings.iter().any(|it| it.cause.contains(encoding.name()));
            assert_eq!(told, is_guessed, "{names:?}");
        }
    }
    for header in [
        "width (µm),height (mm),area",
        "width (µm),height (mm),area (µm²)",
        "w [µm],h [mm],Größe",
        "w (µm),h (mm),x (µm)",
    ] {
        let text = format!("name,{header}\na,4,2,\n");
        let reading = read(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
        assert_eq!(reading.circuit.block_area(), 8000.0, "{header}");
    }
}

#[test]
fn tabs_comments_banners_and_exponents_change_nothing() {
    assert_same(&SAMPLES, "tabs", |text| text.replace(' ', "\t").into());
    assert_same(&SAMPLES, "spaces", |text| text.replace('\t', "   ").into());
    assert_same(&SAMPLES, "comment lines", |text| format!("# name, width\n{text}# end").into());
    let line_based = ["chip.aux", "course.block", "heat.desc", "heat.flp", "list.txt", "chip.toml"];
    assert_same(&line_based, "comments", |text| text.replace('\n', " # 1 2: terminal\n").into());
    assert_same(&["macro.yal"], "comments", |text| text.replace(';', "/* a;\n*/;").into());
    assert_same(&SAMPLES, "exponents", |text| {
        text.replace("40", "4.0E+1").replace("%30", "%3e1").into()
    });
    assert_same(&SAMPLES, "no banner", |text| {
        text.split_inclusive('\n').filter(|line| !line.starts_with("UC")).collect::<String>().into()
    });
}

#[test]
fn keywords_may_be_in_any_case() {
    for sample in ["chip.blocks", "course.block", "macro.yal", "sheet.csv"] {
        let lower = |files: Files| {
            Files(files.0.into_iter().map(|(name, text)| (name, text.to_lowercase())).collect())
        };
        // The names `N0`, `N1` of nets that have none are no keywords.
        let clean = Files::sample(sample).without("chip.wts");
        assert_eq!(lower(clean.clone()).read().unwrap().circuit, clean.read().unwrap().circuit);
    }
    assert_same(&["chip.blocks"], "capitals", |text| {
        text.replace("terminal", "TERMINAL")
            .replace("hardrect", "HardRect")
            .replace("DIMS", "dims")
            .into()
    });
}

#[test]
fn names_may_have_spaces_accents_and_punctuation() {
    for sample in ["chip.blocks", "course.block", "heat.desc", "heat.flp", "chip.toml"] {
        for name in ["mémoire vive", "核", "top/u0[3]", "a::b", "c#1"] {
            let mut expected = Files::sample(sample).circuit();
            expected.blocks[0].name = name.to_owned();
            assert_eq!(Files::sample(sample).replace("cpu", name).circuit(), expected, "{sample}");
        }
    }
    let quoted = Files::sample("course.block").replace("cpu", "\"core 1 # \"\"big\"\"\"");
    assert_eq!(quoted.circuit().blocks[0].name, "core 1 # \"big\"");
    assert_eq!(
        Files::sample("heat.desc").replace("cpu", "core 1").circuit().blocks[0].name,
        "core 1"
    );
}
