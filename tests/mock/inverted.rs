//! Pins whose levels are swapped.

use embedded_hal::digital::InputPin;
use embedded_hal_mock::eh1::digital::{State, Transaction};
use lv52xx::Inverted;

use crate::script::Pin;

#[test]
fn an_input_reads_the_other_level() {
    let levels = [State::Low, State::High, State::Low, State::High];
    let mut pin = Inverted(Pin::new(&levels.map(Transaction::get)));
    assert_eq!([pin.is_high(), pin.is_high()], [Ok(true), Ok(false)]);
    assert_eq!([pin.is_low(), pin.is_low()], [Ok(false), Ok(true)]);
    pin.0.done();
}

#[cfg(feature = "async")]
#[test]
fn a_wait_is_for_the_other_level_or_edge() {
    use embedded_hal_async::digital::Wait;
    use embedded_hal_mock::eh1::digital::Edge;

    let mut pin = Inverted(Pin::new(&[
        Transaction::wait_for_state(State::Low),
        Transaction::wait_for_state(State::High),
        Transaction::wait_for_edge(Edge::Falling),
        Transaction::wait_for_edge(Edge::Rising),
        Transaction::wait_for_edge(Edge::Any),
    ]));
    embassy_futures::block_on(async {
        pin.wait_for_high().await.unwrap();
        pin.wait_for_low().await.unwrap();
        pin.wait_for_rising_edge().await.unwrap();
        pin.wait_for_falling_edge().await.unwrap();
        pin.wait_for_any_edge().await.unwrap();
    });
    pin.0.done();
}
