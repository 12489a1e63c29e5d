//! Where a file can be read in two ways, the tool asks.

use lv52xx_sim::Model;

use crate::analyser::Capture;
use crate::rig::{RATE_HZ, i2c, piped, run, three_wire};

const I2C: &str = "--bus i2c --frames";

fn capture() -> Capture {
    let wires = i2c(100_000, &[(Model::Lv52511mn, 0)], &[(0x40, &[0x06, 0xC8])]);
    Capture::of(&wires, 4_000_000)
}

#[track_caller]
fn assert_read(file: impl AsRef<[u8]>, arguments: &str) {
    let run = run(file, arguments);
    assert_eq!(
        (&*run.out, run.code),
        ("80 06 c8\n", Some(0)),
        "{}",
        run.message
    );
}

/// The channels after the first two change only once, in the very last sample.
fn named(names: &[&'static str]) -> String {
    let mut capture = capture();
    capture.names = names.into();
    capture.samples.push(0xFF);
    capture.vcd(0)
}

#[test]
fn two_channels_that_could_be_one_line_are_asked_about() {
    for (bus, names, role) in [
        ("2-wire", ["spi_sck", "spi_mosi", "clk"], "SCLK"),
        ("2-wire", ["SCLK", "SDATA", "Clock"], "SCLK"),
        ("2-wire", ["SCK", "MOSI", "lcd_data"], "SDATA"),
        ("i2c", ["led_scl", "SDA", "SCL"], "SCLK"),
        ("i2c", ["sclk", "SDA", "clk"], "SCLK"),
    ] {
        let run = run(named(&names), &format!("--bus {bus}"));
        run.assert_refused(&format!("\"{}\" could be {role}: choose with", names[2]));
    }
    assert_read(
        named(&["led_scl", "SDA", "SCL"]),
        &format!("{I2C} --sclk led_scl"),
    );
}

#[test]
fn a_channel_that_never_changes_is_no_rival() {
    let file = include_str!("../faults/idle-channel.csv");
    let report = run(file, "--bus 3-wire");
    report.assert_says(&["SDEN is \"CS\""]);
    report.assert_problems(&[]);

    let names = vec!["led_scl", "SDA", "SCL"];
    for (format, file) in (Capture { names, ..capture() }).in_every_format() {
        assert_read(&file, I2C);
        assert_eq!(
            piped("-", &file),
            ("80 06 c8\n".to_owned(), Some(0)),
            "{format}"
        );
    }
    let undriven = "$var wire 1 u spare_scl $end $upscope";
    assert_read(capture().vcd(0).replace("$upscope", undriven), I2C);
}

#[test]
fn an_idle_channel_gives_way_even_to_a_name_from_another_bus() {
    let mut capture = Capture::of(&three_wire(&[&[0x80, 0x06, 0xC8]]), RATE_HZ);
    capture.names = vec!["SCL", "SDA", "CS", "CLK_OUT", "DATA_READY"];
    assert_read(capture.vcd(0), "--bus 3-wire --frames");

    // A line that has a name of its own is stuck, whatever else changes.
    for name in ["MOSI", "LED_SDATA"] {
        capture.names = vec!["SCLK", "SDA", "CS", name];
        let report = run(capture.vcd(0), "--bus 3-wire");
        report.assert_problems(&["SDATA never changes"]);
    }
}

#[test]
fn a_line_whose_channels_all_stay_still_is_stuck() {
    for spares in [&["CS"][..], &["LED_EN", "CS"]] {
        let mut capture = Capture::of(&three_wire(&[&[0x80, 0x06, 0xC8]]), RATE_HZ);
        capture.names = [&["SCLK", "MOSI"], spares].concat();
        capture.samples.iter_mut().for_each(|it| *it &= 3);
        let report = run(capture.vcd(0), "--bus 3-wire");
        report.assert_says(&["SDEN is \"CS\""]);
        report.assert_problems(&["The capture holds no frame. SDEN never changes"]);
    }
}

#[test]
fn another_bus_or_another_name_for_the_signal_is_no_rival() {
    assert_read(named(&["SCL", "SDA", "SCK", "MOSI"]), I2C);
    let alias = "$var wire 1 a led_scl $end $upscope";
    assert_read(capture().vcd(0).replace("$upscope", alias), I2C);
}

#[test]
fn a_column_that_may_be_the_time_is_never_passed_over() {
    let text = capture().logic_2_csv(0.0);
    let each_row = |change: &dyn Fn(usize, &str) -> String| {
        let rows = text.lines().skip(1).enumerate();
        rows.map(|(nth, row)| change(nth, row) + "\n")
            .collect::<String>()
    };
    let last = each_row(&|_, row| {
        row.split_once(',')
            .map(|(a, b)| format!("{b},{a}"))
            .unwrap()
    });
    let numbered = each_row(&|nth, row| format!("{nth},{row}"));
    let of_day = each_row(&|_, row| format!("09:15:0{row}"));
    for (file, title) in [
        (text.replace("Time [s]", "t"), "t"),
        (text.replace("Time [s]", "Zeit"), "Zeit"),
        (text.replace("Time [s]", "Time [min]"), "Time [min]"),
        (text.replace("Time [s]", ""), ""),
        (format!("SCL,SDA,when\n{last}"), "when"),
        (format!("Sample,when,SCL,SDA\n{numbered}"), "when"),
        (format!("row,when,SCL,SDA\n{numbered}"), "when"),
        (format!("when,SCL,SDA\n{of_day}"), "when"),
    ] {
        for rate in ["", " --sample-rate 24MHz"] {
            let run = run(&file, &format!("{I2C}{rate}"));
            run.assert_refused(&format!("the column \"{title}\" may be the time"));
            assert!(!run.message.contains("--sample-rate"));
        }
    }
}

#[test]
fn a_row_for_each_sample_needs_no_times() {
    let rows = |row: fn(usize, u8, u8) -> String| -> String {
        let samples = capture().samples.into_iter().enumerate();
        samples
            .map(|(nth, it)| row(nth, it & 1, it >> 1) + "\n")
            .collect()
    };
    let arguments = format!("{I2C} --sample-rate 4MHz");
    let counted = rows(|nth, scl, sda| format!("{nth},{scl},{sda}"));
    assert_read(format!("n,SCL,SDA\n{counted}"), &arguments);
    // "S" is a unit too, but these are levels, and the last column wavers.
    let others = rows(|nth, scl, sda| format!("{},{scl},{sda},3.{}", nth % 2, nth % 7));
    assert_read(format!("MUX_S,SCL,SDA,VDD\n{others}"), &arguments);
}

#[test]
fn times_of_two_kinds_are_not_mixed() {
    let text = "Times,SCL,SDA\n0 ns,1,1\n20 us,1,0\n25,0,0\n";
    let cause = "line 4: \"25\" is a number with no unit, but the time in line 2 is a number with";
    run(text, I2C).assert_refused(cause);
}

#[test]
fn a_thousands_separator_is_not_taken_for_a_decimal_point() {
    for time in ["20.000", "20,000"] {
        let text = format!("t [ns];SCL;SDA\n0;1;1\n{time};1;0\n");
        run(&text, I2C).assert_refused(&format!("line 3: the time \"{time}\" may have decimals"));
        assert_eq!(run(text.replace("\n0;", "\n0.000;"), I2C).code, Some(1));
    }
}

#[test]
fn a_pulse_of_no_length_is_no_bit() {
    let text = capture().vcd(0);
    let again = |line: &str| format!("{line}\n{}\n", line.split(' ').next().unwrap());
    let with_glitches = |line: &str| match line.starts_with('#') && line.ends_with(" 1a") {
        true => again(line) + "0a 1a\n",
        false => format!("{line}\n"),
    };
    assert_read(text.lines().map(with_glitches).collect::<String>(), I2C);
    assert_read(text.replace(" 0a", " 0a 1a xa 0a"), I2C);
    // While SCL is high, these would be a STOP and a START.
    assert_read(text.replace(" 0b", " 0b 1b 0b"), I2C);
}
