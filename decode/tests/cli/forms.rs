//! A file as people, Windows and spreadsheets save it gives the same report as the clean one.

use crate::analyser::{Capture, session};
use crate::rig::{RATE_HZ, run, three_wire};

const ARGUMENTS: &str = "--bus 3-wire --chip lv52511mn";

fn capture() -> Capture {
    Capture::of(
        &three_wire(&[&[0x80, 0x06, 0xC8], &[0x82, 0x07, 0x55]]),
        RATE_HZ,
    )
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn forms_of_text(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let (head, last) = text.trim_end().rsplit_once('\n').unwrap();
    vec![
        ("byte-order mark", marked.clone().into()),
        (
            "UTF-16 LE",
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        ),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        (
            "empty rows",
            format!("\n{}", text.replace('\n', "\n\n \n")).into(),
        ),
        ("capitals", text.to_uppercase().into()),
        ("lower case", text.to_lowercase().into()),
        (
            "title",
            format!("Board 1, try 2\nDate,2024-01-01\n\n{text}").into(),
        ),
        (
            "title in a code page",
            [b"Mesur\xE9\n", text.as_bytes()].concat(),
        ),
        (
            "comments",
            format!("# one\n; two\n{head}\n# three, 1\n; four\n{last}\n").into(),
        ),
        ("code fence", format!("```\n{text}```\n").into()),
    ]
}

fn forms_of_table(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let quote = |line: &str| format!("\"{}\"", line.replace(',', "\",\""));
    let european = text.replace(',', ";").replace('.', ",");
    vec![
        ("semicolons", text.replace(',', ";").into()),
        ("decimal commas", european.clone().into()),
        ("a sep line", format!("sep=;\n{european};;;\n").into()),
        ("tabs", text.replace(',', "\t").into()),
        ("quotes", each_line(text, quote).into()),
        (
            "a column of remarks",
            text.replace('\n', ",checked\n").into(),
        ),
        ("an empty column", text.replace('\n', ",\n").into()),
        (
            "rows of separators",
            format!("Title,,,\n,,,\n{text},,,\n").into(),
        ),
    ]
}

#[track_caller]
fn assert_alike(clean: impl AsRef<[u8]>, forms: Vec<(&str, Vec<u8>)>) {
    let expected = run(clean, ARGUMENTS);
    expected.assert_says(&["LEDR1 Duty = C8h", "LEDG1 Duty = 55h"]);
    for (form, file) in forms {
        assert_eq!(run(file, ARGUMENTS), expected, "{form}");
    }
}

#[test]
fn any_text_file() {
    for (_, file) in capture().in_every_format().into_iter().skip(1) {
        let text = String::from_utf8(file).unwrap();
        assert_alike(&text, forms_of_text(&text));
        if !text.starts_with('$') {
            assert_alike(&text, forms_of_table(&text));
        }
    }
}

#[test]
fn times_may_start_anywhere() {
    let capture = capture();
    let vcd = [-25_000, 1_700_000_000_000_000_000].map(|ns| ("VCD", capture.vcd(ns).into()));
    assert_alike(capture.vcd(0), vcd.into());
    let csv = [-25e-6, -3.0, 7.0].map(|first_s| ("CSV", capture.logic_2_csv(first_s).into()));
    assert_alike(capture.logic_2_csv(0.0), csv.into());
}

#[test]
fn columns_may_be_moved_added_and_retitled() {
    let text = capture().logic_2_csv(0.0);
    let reverse = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",");
    let in_us = |line: &str| match line
        .split_once(',')
        .map(|(s, rest)| (s.parse::<f64>(), rest))
    {
        Some((Ok(seconds), rest)) => format!("{:.3},{rest}", seconds * 1e6),
        _ => line.replace("[s]", "(µs)"),
    };
    let forms = [
        ("reversed", each_line(&text, reverse)),
        ("microseconds", each_line(&text, in_us)),
        ("no unit", text.replace(" [s]", "")),
        (
            "a row of units",
            text.replace(" [s]", "").replacen('\n', "\ns,-,-,-\n", 1),
        ),
        ("a header in a comment", format!("# {text}")),
        (
            "no level at first",
            text.replacen('\n', "\n-1.0,X,X,X\n", 1),
        ),
    ];
    assert_alike(&text, forms.map(|(form, text)| (form, text.into())).into());
}

#[test]
fn logic_1_may_count_samples_and_pack_its_channels() {
    let mut text = String::from("Sample, Data[Hex]\n");
    for (nth, sample) in capture().samples.into_iter().enumerate() {
        text += &format!("{nth}, {:X}\n", sample << 3);
    }
    let arguments = "--bus 3-wire --frames --sclk 3 --sdata 4 --sden channel_5";
    run(&text, arguments).assert_refused("--sample-rate");
    let run = run(&text, &format!("{arguments} --sample-rate 24M"));
    assert_eq!(
        (run.out.as_str(), run.code),
        ("80 06 c8\n82 07 55\n", Some(0))
    );
}

#[test]
fn a_dump_may_have_scopes_vectors_and_unknown_levels() {
    let text = capture().vcd(0);
    let more = "$var reg 8 % bus [7:0] $end $var real 1 r v $end\n\
                $scope module chip $end $var wire 1 a SCLK $end $upscope $end\n$upscope";
    let forms = [
        (
            "others",
            text.replace("$upscope", more)
                .replace(" 1a", " b1010 % r1.5 r b1 a"),
        ),
        (
            "unknown",
            text.replace("#0 ", "$dumpvars xa xb zc $end\n#0 "),
        ),
        (
            "dumped",
            text.replace("#0 0a 0b 0c", "$dumpvars 0a 0b 0c $end"),
        ),
        ("one line", text.replace('\n', " ")),
        ("comment", text.replace(" 1a", " $comment #1 0a $end 1a")),
    ];
    assert_alike(&text, forms.map(|(form, text)| (form, text.into())).into());
}

#[test]
fn a_session_may_have_wide_samples_in_entries_of_any_size_and_order() {
    let capture = capture();
    let wide: Vec<u8> = (0..=255)
        .cycle()
        .zip(&capture.samples)
        .flat_map(|(noise, &it)| [noise, it])
        .collect();
    let mut metadata = capture.metadata().replace("unitsize=1", "unitsize = 2");
    for (old, new) in [
        ("probe1=", "probe9="),
        ("probe2=", "probe10="),
        ("probe3=", "probe11="),
    ] {
        metadata = metadata.replace(old, new);
    }
    let mut entries: Vec<_> = (1..).zip(wide.chunks(101)).collect();
    entries.reverse();
    assert_alike(
        capture.session(1 << 20),
        vec![("wide", session(&metadata, entries))],
    );
}

#[test]
fn channels_are_found_by_their_usual_names_or_given() {
    for (names, options) in [
        (["sck", "MOSI", "CS#"], ""),
        (["SPI Clock", "SPI_DATA", "D2 (Enable)"], ""),
        (["D0", "D1", "D10"], " --sclk d0 --sdata 1 --sden 10"),
        (["0", "1", "2"], " --sclk 0 --sdata 1 --sden 2"),
        (["MOSI", "CLK", "x"], " --sclk mosi --sdata clk --sden x"),
    ] {
        let capture = Capture {
            names: names.into(),
            ..capture()
        };
        for (format, file) in capture.in_every_format() {
            let run = run(file, &format!("--bus 3-wire --frames{options}"));
            assert_eq!(
                run.out, "80 06 c8\n82 07 55\n",
                "{names:?}, {format}: {}",
                run.message
            );
        }
    }
}
