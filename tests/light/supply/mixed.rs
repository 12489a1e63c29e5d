//! Buses that differ: in their dimmers, in their own budgets, and in how they fail.

use lv52xx::Refresh;
use lv52xx_sim::Fault;

use super::*;

#[test]
fn a_steady_bus_that_is_nearly_dark_does_not_dim_the_others() {
    for brightness in [65_535, 20, 3, 1, 0] {
        let (_, benches, mut signs, mut supply) = three_signs();
        signs[0].unlimited_mut().set_steady(true);
        signs[0].set_fine_brightness(brightness);
        signs[1].fill([255; 3]);
        supply.flush(&mut signs).unwrap();
        assert_uses(draw(&benches), BUDGET);
    }
}

#[test]
fn a_bus_that_just_fits_its_own_budget_keeps_it_when_the_supply_dims() {
    let (_, benches, mut signs, mut supply) = three_signs();
    signs[0].set_colors([[200; 3], [4; 3], [4; 3], [4; 3]]);
    signs[1].fill([255; 3]);
    // Around a change of step, where a slightly lower scale gives finer duties that draw more.
    for brightness in 6950..6985 {
        signs[0].set_fine_brightness(brightness);
        signs[0].set_budget(FAR_OFF);
        let [own, other, _] = signs.each_ref().map(|it| it.estimate().supply_current.0);
        signs[0].set_budget(Microamps(own));
        supply.set_budget(Microamps(own + other - 1000));
        supply.flush(&mut signs).unwrap();
        assert!(benches[0].supply_current_ua() <= own.into(), "{brightness}");
    }
}

/// After an error, a 3-wire bus first ends the frame that may be open.
#[test]
fn a_bus_that_fails_before_its_first_burst_has_not_darkened() {
    let benches = [
        bench::<ThreeWireOnSpi>(&Sim::new(), 1),
        bench::<I2c>(&Sim::new(), 1),
    ];
    let (mut old, mut new) = (
        sign::<ThreeWireOnSpi, 1>(&benches[0]),
        sign::<I2c, 1>(&benches[1]),
    );
    let mut supply = Supply::new(Microamps(BUDGET));
    old.fill([255; 3]);
    supply.flush((&mut old, &mut new)).unwrap();

    (0..100).for_each(|call| benches[0].sim.fail_call(call, Fault::BEFORE));
    old.refresh(&mut Refresh::new_const::<40>()).unwrap_err();
    old.all_off();
    new.fill([255; 3]);
    supply.flush((&mut old, &mut new)).unwrap_err();
    assert!(benches[0].supply_current_ua() > 0.0);
    assert_uses(draw(&benches), BUDGET);
}

#[cfg(feature = "async")]
#[test]
fn an_async_flush_can_move_to_another_thread() {
    fn finish(flush: impl Future<Output = bool> + Send) {
        let thread = || embassy_futures::block_on(flush);
        assert!(std::thread::scope(|scope| scope
            .spawn(thread)
            .join()
            .unwrap()));
    }
    let (_, benches, mut signs, mut supply) = three_signs();
    signs.iter_mut().for_each(|sign| sign.fill([255; 3]));
    finish(async { supply.flush_async(&mut signs).await.is_ok() });
    let [left, middle, right] = &mut signs;
    left.all_off();
    finish(async { supply.flush_async((left, middle, right)).await.is_ok() });
    assert_uses(draw(&benches[1..]), BUDGET);
}
