//! The exports of Vivado's ILA and of WaveForms, which pack several channels into one number.

use lv52xx_sim::Model;

use crate::analyser::Capture;
use crate::rig::{Run, i2c, run};

const VIVADO: &str = include_str!("../faults/vivado-ila.csv");
const WAVEFORMS: &str = include_str!("../faults/waveforms-raw.csv");
const AT_4_MHZ: &str = "--bus i2c --frames --sample-rate 4MHz";

#[track_caller]
fn assert_read(run: Run) {
    let said = (&*run.out, run.code);
    assert_eq!(said, ("80 06 ff 60 10\n", Some(0)), "{}", run.message);
}

/// SCL in bit 0, and SDA in bit 1.
fn samples() -> impl Iterator<Item = (usize, u32)> {
    let write: &[u8] = &[0x06, 0xFF, 0x60, 0x10];
    let wires = i2c(400_000, &[(Model::Lv52511mn, 0)], &[(0x40, write)]);
    let samples = Capture::of(&wires, 4_000_000).samples;
    samples.into_iter().map(u32::from).enumerate()
}

fn ila(probes: &str, radixes: Option<&str>, cells: impl Fn(usize, u32) -> String) -> String {
    let radixes = radixes.map(|it| format!("Radix - UNSIGNED,UNSIGNED,UNSIGNED,{it}\n"));
    let row = |(nth, levels)| format!("{nth},{nth},0,{}\n", cells(nth, levels));
    let (radixes, rows) = (
        radixes.unwrap_or_default(),
        samples().map(row).collect::<String>(),
    );
    format!("Sample in Buffer,Sample in Window,TRIGGER,{probes}\n{radixes}{rows}")
}

#[test]
fn vivado_s_export_is_read_with_or_without_its_radixes() {
    let lines = VIVADO.lines().filter(|line| !line.starts_with("Radix"));
    let legacy = lines.collect::<Vec<_>>().join("\r\n");
    for text in [VIVADO, &legacy, &VIVADO.replace(',', ";")] {
        assert_read(run(text, AT_4_MHZ));
        assert_read(run(text, &format!("{AT_4_MHZ} --sclk scl --sdata top/sda")));
        run(text, "--bus i2c").assert_refused("give it with --sample-rate");
    }
}

#[test]
fn no_other_probe_is_taken_for_a_line_or_for_the_time() {
    let probes = "time,top/sda_reg[7:0],top/u_scl/busy,ch[7:0],top/scl[0:0],top/sda";
    let radixes = "UNSIGNED,HEX,HEX,ASCII,HEX,SIGNED";
    let file = ila(probes, Some(radixes), |nth, levels| {
        let (scl, sda) = (levels & 1, -i64::from(levels >> 1));
        format!(
            "{},{:02x},{},\",\",{scl},{sda}",
            nth / 3,
            nth % 256,
            nth % 2
        )
    });
    assert_read(run(file, AT_4_MHZ));
}

#[test]
fn a_line_may_be_a_bit_of_a_bus_in_any_radix() {
    type Spell = fn(u32) -> String;
    let spellings: [(Option<&str>, Spell); 7] = [
        (Some("HEX"), |it| format!("{it:02x}")),
        (Some("OCTAL"), |it| format!("{it:03o}")),
        (Some("BINARY"), |it| format!("{it:08b}")),
        (Some("UNSIGNED"), |it| it.to_string()),
        (Some("SIGNED"), |it| (it as i8).to_string()),
        (None, |it| format!("{it:02X}")),
        (None, |it| format!("{it:08b}")),
    ];
    // The lines are in bits 3 and 4, among others that change.
    let word = |nth: usize, levels: u32| levels << 3 | (nth as u32 * 37) & 0b1110_0111;
    for (radix, spell) in spellings {
        for (bus, lines) in [
            ("io[9:2]", "io[5] --sdata io[6]"),
            ("io[0:7]", "io4 --sdata io3"),
        ] {
            let file = ila(&format!("top/{bus}"), radix, |nth, it| spell(word(nth, it)));
            assert_read(run(file, &format!("{AT_4_MHZ} --sclk {lines}")));
        }
    }
    let decimal = ila("io[7:0]", None, |_, levels| (128 + levels).to_string());
    run(decimal, &format!("{AT_4_MHZ} --sclk 0 --sdata 1"))
        .assert_refused("line 2: \"io[0]\" is in \"131\", which is not hex or binary");
}

#[test]
fn a_probe_of_one_bit_is_named_with_or_without_its_range() {
    let cells = |_, levels| format!("{},{}", levels & 1, levels >> 1);
    let file = ila("probe0[0:0],ila/probe1[0:0]", None, cells);
    for lines in ["probe0 --sdata probe1", "probe0[0:0] --sdata probe1[0:0]"] {
        assert_read(run(&file, &format!("{AT_4_MHZ} --sclk {lines}")));
    }
}

#[test]
fn a_value_that_spells_a_line_s_name_is_no_title() {
    let cells = |_, levels| format!("{},{},ce,DATA", levels & 1, levels >> 1);
    for radixes in [None, Some("HEX,HEX,HEX,ENUM")] {
        let file = ila("top/scl,top/sda,top/byte[7:0],top/state", radixes, cells);
        assert_read(run(file, AT_4_MHZ));
    }
}

#[test]
fn the_windows_of_several_triggers_are_not_joined() {
    let file = format!("{VIVADO}551,0,0,1,1,0\n");
    run(file, AT_4_MHZ).assert_refused("line 554: a second window begins");
}

#[test]
fn buses_of_no_end_are_refused() {
    let probes = ["bus[65535:0]"; 9].join(",");
    let file = ila(&probes, None, |_, _| ["0"; 9].join(","));
    run(file, AT_4_MHZ).assert_refused("longer than 1 MiB");
}

#[test]
fn waveforms_raw_data_has_channel_n_in_bit_n() {
    let (_, bare) = WAVEFORMS.split_at(WAVEFORMS.find("Time (s)").unwrap());
    let with_points = bare.replace(",3\n", ",3.0\n");
    for text in [WAVEFORMS, bare, &with_points, &WAVEFORMS.replace(',', "\t")] {
        assert_read(run(text, "--bus i2c --frames --sclk 0 --sdata dio1"));
    }
    let untitled = WAVEFORMS.replace("Time (s),Data\n", "");
    assert_read(run(untitled, "--bus i2c --frames --sclk 0 --sdata 1"));
    let rounded = format!("{bare}0.001,1.23E+09\n");
    run(rounded, "--bus i2c --sclk 0 --sdata 1").assert_refused("with all its digits");
    run(WAVEFORMS, "--bus i2c").assert_refused("The channels are \"DIO 0\", \"DIO 1\"");

    let row = |(nth, levels): (usize, u32)| {
        format!("{:e},{}\n", nth as f64 / 4e6, levels << 30 | nth as u32)
    };
    let wide = format!("Time (s),Data\n{}", samples().map(row).collect::<String>());
    assert_read(run(wide, "--bus i2c --frames --sclk 30 --sdata 31"));
}
