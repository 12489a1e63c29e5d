//! The datasheets' address tables.

use embedded_hal::digital::PinState;
use lv52xx::lv5237ja::Strap;
use lv52xx::rgb::{Address, Driver, Model};
use lv52xx::{AddressError, Chain, Error, lv5235v, lv5237ja, lv5239ta, lv52511mn};

use crate::script::*;

/// The LV5237JA's Table 3: the levels on A3 to A0, then SA7 to SA1.
const LV5237JA_TABLE: &str = "
    LLLL 0000000    LLLM 0000001    LLLH 0000010    LLML 0000011    LLMM 0000100    LLMH 0000101
    LLHL 0000110    LLHM 0000111    LLHH 0001000    LMLL 0001001    LMLM 0001010    LMLH 0001011
    LMML 0001100    LMMM 0001101    LMMH 0001110    LMHL 0001111    LMHM 0010000    LMHH 0010001
    LHLL 0010010    LHLM 0010011    LHLH 0010100    LHML 0010101    LHMM 0010110    LHMH 0010111
    LHHL 0011000    LHHM 0011001    LHHH 0011010    MLLL 0011011    MLLM 0011100    MLLH 0011101
    MLML 0011110    MLMM 0011111    MLMH 0100000    MLHL 0100001    MLHM 0100010    MLHH 0100011
    MMLL 0100100    MMLM 0100101    MMLH 0100110    MMML 0100111    MMMM 0101000    MMMH 0101001
    MMHL 0101010    MMHM 0101011    MMHH 0101100    MHLL 0101101    MHLM 0101110    MHLH 0101111
    MHML 0110000    MHMM 0110001    MHMH 0110010    MHHL 0110011    MHHM 0110100    MHHH 0110101
    HLLL 0110110    HLLM 0110111    HLLH 0111000    HLML 0111001    HLMM 0111010    HLMH 0111011
    HLHL 0111100    HLHM 0111101    HLHH 0111110    HMLL 0111111    HMLM 1100000    HMLH 1100001
    HMML 1100010    HMMM 1100011    HMMH 1100100    HMHL 1100101    HMHM 1100110    HMHH 1100111
    HHLL 1101000    HHLM 1101001    HHLH 1101010    HHML 1101011    HHMM 1101100    HHMH 1101101
    HHHL 1101110    HHHM 1101111    HHHH 1110000";

fn pins<const N: usize>(straps: u8) -> [PinState; N] {
    core::array::from_fn(|pin| (straps >> pin & 1 == 1).into())
}

#[test]
fn every_row_of_the_lv5237ja_table() {
    let cells: Vec<_> = LV5237JA_TABLE.split_whitespace().collect();
    assert_eq!(cells.len(), 2 * 81);
    for (straps, row) in (0..).zip(cells.chunks(2)) {
        let levels = [3, 2, 1, 0].map(|column| match row[0].as_bytes()[column] {
            b'L' => Strap::Low,
            b'M' => Strap::Middle,
            _ => Strap::High,
        });
        let seven_bit = u8::from_str_radix(row[1], 2).unwrap();
        let address = lv5237ja::Address::from_pins(levels);
        assert_eq!(address.to_7bit(), seven_bit, "{row:?}");
        assert_eq!(address.straps(), straps);
        assert_eq!(Address::new(straps), Ok(address));
        assert_eq!(Address::from_7bit(seven_bit), Ok(address));

        let frame = [&[seven_bit << 1, 0x00][..], &[0; 13]].concat();
        let mut leds = Driver::new(TwoWireOnSpi::expecting(&[&[&frame]]), address);
        leds.flush().unwrap();
        leds.release().done();
    }
}

#[test]
fn two_level_straps_count_up_from_40h() {
    for straps in 0..32 {
        let seven_bit = 0b100_0000 | straps;
        assert_eq!(
            lv5235v::Address::from_pins(pins(straps)).to_7bit(),
            seven_bit
        );
        assert_eq!(
            lv5239ta::Address::from_pins(pins(straps)).to_7bit(),
            seven_bit
        );
        assert_eq!(lv5235v::Address::new(straps).unwrap().to_7bit(), seven_bit);
        assert_eq!(lv5239ta::Address::new(straps).unwrap().to_7bit(), seven_bit);
    }
    for straps in 0..64 {
        let address = lv52511mn::Address::from_pins(pins(straps));
        let expected = (straps <= 0b11_0111).then_some(0b100_0000 | straps);
        assert_eq!(address.ok().map(Address::to_7bit), expected);
        assert_eq!(address, Address::new(straps));
        assert!(address.iter().all(|address| address.straps() == straps));
    }
}

fn accepted<M: Model>(make: fn(u8) -> Result<Address<M>, AddressError>) -> Vec<u8> {
    (0..=255).filter(|&number| make(number).is_ok()).collect()
}

#[test]
fn exactly_the_chips_own_numbers_are_accepted() {
    assert_eq!(accepted(lv5235v::Address::new), Vec::from_iter(0..32));
    assert_eq!(accepted(lv5237ja::Address::new), Vec::from_iter(0..81));
    assert_eq!(accepted(lv5239ta::Address::new), Vec::from_iter(0..32));
    assert_eq!(accepted(lv52511mn::Address::new), Vec::from_iter(0..56));

    assert_eq!(
        accepted(lv5235v::Address::from_7bit),
        Vec::from_iter(0x40..=0x5F)
    );
    assert_eq!(
        accepted(lv5239ta::Address::from_7bit),
        Vec::from_iter(0x40..=0x5F)
    );
    assert_eq!(
        accepted(lv52511mn::Address::from_7bit),
        Vec::from_iter(0x40..=0x77)
    );
    let with_the_way_round = Vec::from_iter((0..=80).chain(96..=112));
    assert_eq!(accepted(lv5237ja::Address::from_7bit), with_the_way_round);
    let counted_on = lv5237ja::Address::from_7bit(64).unwrap();
    assert_eq!((counted_on.to_7bit(), counted_on.straps()), (64, 64));
    assert_eq!(lv5237ja::Address::new_const::<80>().to_7bit(), 112);
}

#[test]
fn the_datasheets_8_bit_address_passed_as_a_7_bit_one_is_refused_with_help() {
    fn check<M: Model>(straps: impl Iterator<Item = u8>) {
        for straps in straps {
            let given = Address::<M>::new(straps).unwrap().to_7bit() << 1;
            let eight_bit = AddressError::EightBitForm { given };
            assert_eq!(Address::<M>::from_7bit(given), Err(eight_bit));
            let hint = Address::<M>::new(given).unwrap_err().to_string();
            assert!(
                hint.ends_with(&format!("use Address::new({straps})")),
                "{hint}"
            );
        }
    }
    check::<lv5235v::Model>(0..32);
    check::<lv5239ta::Model>(0..32);
    check::<lv52511mn::Model>(0..56);
    // Twice any lower address may be another LV5237JA's.
    check::<lv5237ja::Model>(57..81);
}

#[test]
fn an_address_that_is_neither_form_gets_no_hint() {
    for given in [0x3F, 0x60, 0x7E, 0x81, 0xC0] {
        let no_such_address = AddressError::NoSuchAddress { given };
        assert_eq!(lv5239ta::Address::from_7bit(given), Err(no_such_address));
        let (highest, meant) = (31, None);
        let no_such_straps = AddressError::NoSuchStraps {
            given,
            highest,
            meant,
        };
        assert_eq!(lv5239ta::Address::new(given), Err(no_such_straps));
    }
}

#[test]
fn an_lv5237ja_that_needs_a3_is_refused_on_3_wire_before_any_traffic() {
    use lv52xx::power::{Board, Limited};
    use lv52xx::{Leds, Microamps, Millivolts, Ohms, Refresh};

    let address = lv5237ja::Address::new(27).unwrap();
    let cause = AddressError::NotOnThreeWire { address: 27 };
    let refused = Err(Error::Address(cause));
    let mut bus = ThreeWireOnSpi::expecting(&[]);
    let mut refresh = Refresh::new(64).unwrap();

    let mut detached = Driver::detached(address);
    assert_eq!(detached.flush_on(&mut bus), refused);
    assert_eq!(Chain::new(&mut bus, &mut detached).err(), Some(cause));
    assert!(Chain::new(&mut bus, flushed::<lv5237ja::Model>(26)).is_ok());
    #[cfg(feature = "async")]
    assert_eq!(
        embassy_futures::block_on(detached.flush_on_async(&mut bus)),
        refused
    );

    let mut leds = Driver::new(&mut bus, address);
    assert_eq!(leds.flush(), refused);
    assert_eq!(leds.refresh(&mut refresh), refused);
    #[cfg(feature = "async")]
    embassy_futures::block_on(async {
        assert_eq!(leds.flush_async().await, refused);
        assert_eq!(leds.refresh_async(&mut refresh).await, refused);
    });

    let board = Board::new(Ohms(20_000), Millivolts(1000)).unwrap();
    let mut limited = Limited::new(&mut leds, board, Microamps(1000));
    assert_eq!(limited.flush(), refused);
    assert_eq!(limited.refresh(&mut refresh), refused);
    #[cfg(feature = "async")]
    assert_eq!(
        embassy_futures::block_on(limited.refresh_async(&mut refresh)),
        refused
    );
    bus.done();
}
