//! A file that cannot be decoded is named, with what to export instead. The layouts are those of
//! real files, and the contents are made up.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::rig::run;

const RAW_DATA: &str = "File > Export Raw Data";

#[track_caller]
fn assert_named(file: impl AsRef<[u8]>, what: &str, way_out: &str) {
    for channels in ["", " --sclk 1 --sdata 2"] {
        let run = run(&file, &format!("--bus i2c{channels}"));
        run.assert_refused(what);
        run.assert_refused(way_out);
    }
}

fn archive(names: &[&str]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(b"{}").unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn sessions_and_binary_exports() {
    let sal = archive(&["digital-0.bin", "digital-1.bin", "meta.json"]);
    assert_named(sal, "Saleae Logic 2 session (.sal)", RAW_DATA);
    let dsl = archive(&["header", "decoders", "session", "L-0/0"]);
    assert_named(dsl, "DSView session (.dsl)", "File > Export");
    assert_named(archive(&["a.txt"]), "not a sigrok session", "CSV or VCD");
    for start in [
        &b"\x7F\x01\x05\x01\x09Data save"[..],
        b"\x7F\x01\x13\x01\x0AData save2",
    ] {
        let file = [start, &[0xFF; 2 << 20]].concat();
        assert_named(
            file,
            "Logic 1 session (.logicdata)",
            "Options > Export Data",
        );
    }
    assert_named(b"<SALEAE>\0\0\0\0\0\0\0\0", "binary export", RAW_DATA);
    assert_named(
        b"\x89PNG\r\n\x1A\n\0\0\r\0",
        "not a .sr, VCD or CSV file",
        "export",
    );
}

#[test]
fn tables_of_decoded_bytes() {
    for (head, row, way_out) in [
        (
            "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK",
            "0.5,0,0x80,0x06,Write,ACK",
            RAW_DATA,
        ),
        ("Time [s],Packet ID,MOSI,MISO", "0.5,0,1,0", RAW_DATA),
        (
            "Time [s], Analyzer Name, Decoded Protocol Result",
            "0.5,SPI,MOSI: 1;  MISO: 2",
            RAW_DATA,
        ),
        (
            "name,type,start_time,duration,\"mosi\"",
            "\"SPI\",\"result\",0.5,0.000008,0x80",
            RAW_DATA,
        ),
        (
            "Id,Time[ns],0:I²C: Address/Data",
            "1,20000.00,Start",
            "In DSView",
        ),
        (
            "Time(seconds),Bus Name,Signal Name,Data",
            "0,5,SPI decode,MOSI,80",
            "digital channels",
        ),
        (
            "80-80 I²C: Address/data: Start",
            "90-160 I²C: Address/data: Write",
            "as .sr",
        ),
    ] {
        for rows in [3, 3_000] {
            let file = format!("{head}\n{}", format!("{row}\n").repeat(rows));
            assert_named(file, "an analyser's table", way_out);
        }
    }
}

/// Rows in which `T` is the time, `N` the row's number and `V` a voltage.
fn analog(head: &str, row: &str, rows: usize) -> String {
    let fill = |nth: usize| {
        let volts = ["0.00e+00", "3.28e+00", "3.31e+00", "-2.00e-02"][nth % 4];
        let row = row
            .replace('T', &format!("{nth}e-7"))
            .replace('N', &nth.to_string());
        row.replace('V', volts) + "\n"
    };
    format!("{head}\n{}", (0..rows).map(fill).collect::<String>())
}

#[test]
fn analog_samples() {
    let digital = "export digital channels";
    for (head, row, maker, way_out) in [
        (
            "Model,MDO3014\nFirmware Version,1.10\n\nWaveform Type,ANALOG,\nRecord Length,1000,\n\
             Vertical Offset,0,0\nLabel,,\nTIME,CH1,CH2",
            "T,V,V",
            "Tektronix",
            digital,
        ),
        (
            "Record Length,2.5e+03,,-2e-7,3.3,\nSample Interval,1e-7,,-1e-7,3.3,",
            ",,,T,V,",
            "Tektronix",
            digital,
        ),
        (
            "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-3e-7,5e-10",
            "N,V,V,",
            "Rigol",
            digital,
        ),
        ("X,CH1,CH2,\nSecond,Volt,Volt,", "T,V,V,", "Rigol", digital),
        ("Time(s),CH1V,CH2V", "T,V,V", "Rigol", digital),
        ("CH1V,CH2V,t0=0,tInc=1e-7", "V,V,,", "Rigol", digital),
        (
            "Record Length,Analog:1400\nVertical Units,CH1:V,,,\nModel Number,SDS1202X-E,,,\n\
             Source,CH1,CH2\nSecond,Volt,Volt",
            "T,V,V",
            "Siglent",
            digital,
        ),
        ("Time [s],Channel 1,Channel 2", "T,V,V", "Saleae", RAW_DATA),
        (
            "Second,CH1 (V),CH2 (V)",
            "T,V,V",
            "an oscilloscope",
            digital,
        ),
        ("Time [s],SCL,SDA", "T,V,V", "an oscilloscope", digital),
    ] {
        let file = analog(head, row, 8);
        assert_named(&file, maker, way_out);
        assert_named(
            file.replace(',', ";").replace('.', ","),
            "samples are analog",
            way_out,
        );
    }
    // Longer than a header may be. Wide rows get there sooner than many.
    let row = format!("T,3.3,V{:500}", "");
    let long = analog("Second,Volt,Volt\n0,3.3,3.3", &row, 2_100).replace("0.00e+00", "0.04");
    assert!(long.len() > 1 << 20);
    assert_named(long, "samples are analog", digital);
}

#[test]
fn an_analog_channel_beside_digital_ones_hides_no_other_cause() {
    let file = analog("Time [s],A,B,VDD", "T,1,1,V", 8);
    run(&file, "--bus i2c").assert_refused("no channel has a usual name");
    let cause = "line 3: \"VDD\" is \"3.28e+00\", not 0 or 1: if the channel is analog";
    run(&file, "--bus i2c --sclk a --sdata vdd").assert_refused(cause);
}
