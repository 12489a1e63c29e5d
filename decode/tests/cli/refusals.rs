//! What is unclear, damaged or too large gets a message that names the cause.

use crate::analyser::{Capture, session};
use crate::rig::{RATE_HZ, run, three_wire};

const I2C: &str = "--bus i2c";
const CSV: &str = "Time [s],SCL,SDA\n0.0,1,1\n0.1,1,0\n";
const VCD: &str = "$timescale 1 us $end\n$var wire 1 a SCL $end\n$var wire 1 b SDA $end\n\
                   $enddefinitions $end\n#0 1a 1b\n#10 0b\n";

fn capture(names: [&'static str; 3]) -> Capture {
    let capture = Capture::of(&three_wire(&[&[0x80, 0x06, 0xC8]]), RATE_HZ);
    Capture {
        names: names.into(),
        ..capture
    }
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    for (row, cause) in [
        ("0.05,0,0", "the time goes backwards"),
        ("NaN,0,0", "the time \"NaN\" is not a number"),
        ("#N/A,0,0", "the time \"#N/A\" is not a number"),
        (",0,0", "the time \"\" is not a number"),
        (
            "2024-01-01T00:00:00Z,0,0",
            "\"2024-01-01T00:00:00Z\" is a date",
        ),
        ("1e30,0,0", "the time \"1e30\" is too large"),
        ("1e9,0,0", "the time is more than 100 days"),
        ("0.2,3.3,0", "\"SCL\" is \"3.3\", not 0 or 1"),
        ("0.2,0,X", "channel \"SDA\" has no level"),
        ("0.2,0", "the row has 2 cells, but the header has 3"),
        ("0,2,0,0", "the row has 4 cells, but the header has 3"),
    ] {
        run(format!("{CSV}{row}\n"), I2C).assert_refused(&format!("line 4: {cause}"));
        if !cause.contains("backwards") && !cause.contains("days") && !row.contains('X') {
            run(CSV.replace("0.0,1,1", row), I2C).assert_refused("line 2");
        }
    }
    let european = format!("{};0;0\n", CSV.replace(',', ";"));
    run(european, I2C).assert_refused("line 4: the time \"\" is not a number");
}

#[test]
fn a_table_that_lacks_something_is_refused() {
    for (text, cause) in [
        ("", "the file is empty"),
        ("Time [s],SCL,SDA\n", "there are no samples"),
        ("Dear reader,\nhello\n", "there are no samples"),
        ("<SALEAE>\0\0\0\0", "not a .sr, VCD or CSV file"),
        ("0.0,1,1\n0.1,1,0\n", "line 1: no header row"),
        (
            "; Channels (3/8): a, SCL, SDA\nlogic,logic\n1,1\n",
            "names 3 channels",
        ),
        ("SCL,SDA\n1,1\n", "neither times nor a sample rate"),
        (
            "Time,SCL,SDA\n0,1,1\n250,1,0\n",
            "line 3: the times have no unit",
        ),
        (
            "Time[s],SCL,Time[s],SDA\n0,1,0,1\n",
            "several columns of times",
        ),
    ] {
        run(text, I2C).assert_refused(cause);
    }
}

#[test]
fn a_bad_dump_is_refused_with_its_line() {
    for (text, cause) in [
        (format!("{VCD}#5 0a"), "line 7: the time goes backwards"),
        (format!("{VCD}#2x0 0a"), "line 7: \"2x0\" is not a time"),
        (format!("{VCD}#20 0q"), "line 7: no $var has the code \"q\""),
        (
            format!("{VCD}#20\nxa\n#30"),
            "line 8: channel \"SCL\" has no level",
        ),
        (format!("{VCD}what"), "line 7: \"what\" is neither"),
        (
            format!("{VCD}$comment 0a"),
            "line 7: the file ends within a comment",
        ),
        (
            VCD.replace("1 us", "1 moment"),
            "line 1: \"1 moment\" is not a timescale",
        ),
        (VCD.replace("$timescale", "$date"), "no $timescale"),
        (
            VCD.replace("$enddef", "$def"),
            "ends before $enddefinitions",
        ),
        (VCD.replace(" 1a", ""), "no sample in which each"),
    ] {
        run(text, I2C).assert_refused(cause);
    }
}

#[test]
fn a_bad_session_is_refused() {
    let capture = capture(["SCL", "SDA", "x"]);
    let (metadata, samples) = (capture.metadata(), &capture.samples[..101]);
    for (old, new, cause) in [
        (
            "samplerate=24000000",
            "samplerate=0",
            "no usable samplerate",
        ),
        ("unitsize=1", "unitsize=0", "no unitsize"),
        ("unitsize=1", "unitsize=2", "ends within a sample"),
        ("probe2", "probe9", "\"SDA\" is outside the samples"),
        ("capturefile", "analog", "no logic data"),
        ("[global]", "[device 2]", "2 devices"),
        ("logic-1", "other", "\"other-1\" is missing"),
    ] {
        run(session(&metadata.replace(old, new), [(1, samples)]), I2C).assert_refused(cause);
    }
    let with_gap = session(&metadata, [(1, samples), (3, samples)]);
    run(&with_gap, I2C).assert_refused("\"logic-1-2\" is missing");
    run(&with_gap[..with_gap.len() / 2], I2C).assert_refused("damaged or incomplete");
}

#[test]
fn unclear_channels_are_listed() {
    for (names, options, cause) in [
        (
            ["D0", "D1", "D2"],
            "",
            "no channel has a usual name for SCLK",
        ),
        (
            ["SCL", "SDA", "D2"],
            " --sdata D7",
            "--sdata: there is no channel \"D7\"",
        ),
        (
            ["SCL", "SDA a", "SDA b"],
            "",
            "both \"SDA a\" and \"SDA b\" could be SDATA",
        ),
        (
            ["SCL", "SDA", "D2"],
            " --sdata scl",
            "cannot be both --sclk and --sdata",
        ),
    ] {
        for (_, file) in capture(names).in_every_format() {
            let run = run(file, &format!("{I2C}{options}"));
            run.assert_refused(cause);
            run.assert_refused(&format!("The channels are \"{}\"", names.join("\", \"")));
        }
    }
}

#[test]
fn names_are_printed_without_control_characters() {
    let capture = capture(["SCL\x1b[2J\x07", "SDA\u{9b}\u{202e}", "x\x08"]);
    for (format, file) in capture.in_every_format() {
        for arguments in [I2C, "--bus 3-wire"] {
            let run = run(&file, arguments);
            let all = run.out + &run.message;
            assert!(all.contains(r"SCL\u{1b}[2J\u{7}"), "{format}: {all}");
            let is_unsafe = |it: char| it.is_control() && it != '\n' || it == '\u{202e}';
            assert!(!all.contains(is_unsafe), "{format}: {all:?}");
        }
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let long = "1".repeat((1 << 20) + 1);
    run(format!("{CSV}{long}"), I2C).assert_refused("line 4 is longer than 1 MiB");
    run(format!("{VCD}{long}"), I2C).assert_refused("line 7 is longer than 1 MiB");
    let remarks = format!("{}\n", "remark ".repeat(100)).repeat(1_500);
    run(format!("{remarks}{CSV}"), I2C).assert_refused("header is longer than 1 MiB");
    run(format!("$comment {remarks} $end {VCD}"), I2C)
        .assert_refused("header is longer than 1 MiB");
    run(session(&long, []), I2C).assert_refused("metadata is longer than 1 MiB");
}

#[test]
fn an_entry_past_the_limit_is_refused_before_it_is_unpacked() {
    use std::io::{Cursor, Write};

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    archive.start_file("metadata", options).unwrap();
    archive
        .write_all(capture(["SCL", "SDA", "x"]).metadata().as_bytes())
        .unwrap();
    archive
        .start_file("logic-1-1", options.large_file(true))
        .unwrap();
    archive.write_all(&[0; 54_321]).unwrap();
    let mut file = archive.finish().unwrap().into_inner();
    // The last place that states the size is the directory's 64-bit field.
    let size = file
        .windows(8)
        .rposition(|it| it == 54_321_u64.to_le_bytes())
        .unwrap();
    file[size + 4] = 1;
    run(file, I2C).assert_refused("\"logic-1-1\" is larger than 4 GiB");
}

#[test]
fn options_that_make_no_sense_are_refused() {
    for (options, cause) in [
        ("--bus spi", "the buses are"),
        ("--bus i2c --chip lv5239ta", "the LV5239TA has no I²C bus"),
        ("--bus i2c --chip 41=lv5235v", "in hex"),
        ("--bus i2c --chip 82h=lv5235v", "halve it"),
        (
            "--bus i2c --chip 20h=lv5235v",
            "no LV5235V has the address 20h",
        ),
        (
            "--bus i2c --chip lv5235v --chip lv52511mn",
            "both the LV5235V and the LV52511MN",
        ),
        ("--bus i2c --sden x", "--sden is for 3-wire"),
    ] {
        run(CSV, options).assert_refused(cause);
    }
}
