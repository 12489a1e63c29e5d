//! The checks of the three RGB chips that have no fades.

use lv52xx::bus::BlockingBus;
use lv52xx::bus::protocol::{Speaks, TwoWire};
use lv52xx::lv52511mn::Group;
use lv52xx::rgb::{Address, Driver};
use lv52xx::{Error, lv5237ja, lv5239ta, lv52511mn};

use super::answers::{DARK, ONCE, TWICE};
use super::led::Led;
use super::reset::{Failure, NoPin};
use super::step::{Check, Viewer, default, other};

/// The chip must have strap number 80, whose address is in doubt.
pub fn lv5237ja<B: BlockingBus<Protocol = TwoWire>>(
    bus: B,
    viewer: &mut dyn Viewer,
) -> Result<(), Failure<B::Error>> {
    const PRINTED: lv5237ja::Address = Address::new_const::<80>();
    let led = Led {
        driver: Driver::detached(PRINTED),
        bus,
        reset: NoPin,
        viewer,
        current: lv5237ja::CurrentCode::new_const::<7>(),
    };
    let mut check = Check::begin(led, "LV5237JA: watch the LED on LEDR1.")?;
    let address = check.step(
        None,
        "One blink goes to the address 112, and two to 80. What does the LED do?",
        &[
            default(ONCE),
            other(
                TWICE,
                "AddressesCountUp",
                "For straps from 64 up, pass the strap number to Address::from_7bit.",
            ),
            other(DARK, "none", "Check the wiring."),
        ],
        |led| {
            let counted = Address::from_7bit(80).map_err(Error::Address)?;
            for address in [counted, counted, PRINTED] {
                led.turn_to(address);
                for duty in [255, 0] {
                    led.set_duty(duty);
                    led.hold(1_000)?;
                }
            }
            Ok(())
        },
    )?;
    check.duty_and_current::<28>(Some(address))?;
    check.end();
    Ok(())
}

pub fn lv5239ta<B: BlockingBus>(
    bus: B,
    address: lv5239ta::Address,
    viewer: &mut dyn Viewer,
) -> Result<(), Failure<B::Error>>
where
    lv5239ta::Model: Speaks<B::Protocol>,
{
    let led = Led {
        driver: Driver::detached(address),
        bus,
        reset: NoPin,
        viewer,
        current: lv5239ta::CurrentCode::MAX,
    };
    let mut check = Check::begin(led, "LV5239TA: watch the LED on LEDR1.")?;
    check.first_light(other(DARK, "none", "Check the wiring."))?;
    check.duty_and_current::<50>(None)?;
    check.end();
    Ok(())
}

pub fn lv52511mn<B: BlockingBus>(
    bus: B,
    address: lv52511mn::Address,
    viewer: &mut dyn Viewer,
) -> Result<(), Failure<B::Error>>
where
    lv52511mn::Model: Speaks<B::Protocol>,
{
    let led = Led {
        driver: Driver::detached(address),
        bus,
        reset: NoPin,
        viewer,
        current: lv52511mn::CurrentCode::new_const::<7>(),
    };
    let title = "LV52511MN: watch the LED on LEDR1. If nothing acknowledges on I2C, take answer b) \
                 of step 1.";
    let mut check = Check::begin(led, title)?;
    let lights = check.first_light(other(
        DARK,
        "ResetIsActiveHigh",
        "Check the wiring first. Then tie RESET low, and run this again: if the LED lights now, \
         leave it so, or wrap the pin in Inverted.",
    ))?;
    // This comes last, as it may leave the chip deaf to single duties.
    check.step(
        Some(lights),
        "What does it do at a duty of 64 for the red group, and then of 255 for R1 alone?",
        &[
            default("snaps on, snaps brighter, snaps off"),
            other(
                ONCE,
                "GroupDutyOutranksSingleDuties",
                "Never call set_group_duty. Switch the chip off and on now, to free its outputs.",
            ),
        ],
        |led| {
            led.driver.set_group_duty(Group::Red, 64);
            led.hold(2_000)?;
            led.set_duty(255);
            led.hold(2_000)?;
            // Only the group may be able to darken it.
            led.driver.set_group_duty(Group::Red, 0);
            led.hold(0)
        },
    )?;
    check.end();
    Ok(())
}
