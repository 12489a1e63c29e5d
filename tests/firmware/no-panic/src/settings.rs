//! The setters and getters of the RGB drivers and of chains, which do no I/O.

use lv52xx::power::Board;
use lv52xx::rgb::{Address, Driver, Found, HasPwmPeriod, Model};
use lv52xx::{AnyChip, Chain, ChipList, lv5235v, lv5237ja, lv5239ta, lv52511mn};

use crate::hal::{ListOfAnyType, ThreeWireChips, ThreeWireSpi};
use crate::{any, any_colors};

pub fn all() {
    driver::<lv5235v::Model>();
    driver::<lv5237ja::Model>();
    driver::<lv5239ta::Model>();
    driver::<lv52511mn::Model>();
    pwm_period::<lv5235v::Model>();
    pwm_period::<lv5237ja::Model>();
    pwm_period::<lv5239ta::Model>();
    keep![any::<&mut lv52511mn::Lv52511mn>().set_group_duty(any(), any())];
    fades();
    chain::<ThreeWireChips>();
    chain::<ListOfAnyType>();
    keep![AnyChip::from(any::<lv5235v::Lv5235v>())];
    crate::values::all();
}

#[inline(never)]
fn driver<M: Model>() {
    let driver = any::<&mut Driver<M>>;
    keep![
        Address::<M>::new(any()),
        Address::<M>::new_const::<1>(),
        Address::<M>::from_7bit(any()),
        any::<Address<M>>().to_7bit(),
        any::<Address<M>>().straps(),
        Address::<M>::all().nth(any()),
        any::<&mut Found<M>>().next(),
        any::<&Found<M>>().len(),
        Driver::<M>::detached(any()),
        driver().address(),
        driver().set_duty(any(), any()),
        driver().duty(any()),
        driver().set_color(any(), any::<[u8; 3]>()),
        driver().color(any()),
        driver().set_colors(any_colors()),
        driver().set_color_order(any()),
        driver().color_order(),
        driver().set_full_on(any(), any()),
        driver().is_full_on(any()),
        driver().all_off(),
        driver().set_current_code(any(), any()),
        driver().current_code(any()),
        driver().set_current(any(), any(), any()),
        driver().current(any(), any()),
        driver().set_register::<u8>(any(), any()),
        driver().register::<u8>(any()),
        driver().invalidate(),
        driver().assume_flushed(),
        driver().is_flushed(),
        driver().estimate(any()),
    ];
}

fn pwm_period<M: HasPwmPeriod>() {
    let driver = any::<&mut Driver<M>>;
    keep![driver().set_pwm_period(any()), driver().pwm_period()];
}

fn fades() {
    let driver = any::<&mut lv5235v::Lv5235v>;
    keep![
        driver().set_enabled(any(), any()),
        driver().is_enabled(any()),
        driver().set_output_mode(any(), any()),
        driver().output_mode(any()),
        driver().set_fade_enabled(any(), any()),
        driver().is_fade_enabled(any()),
        driver().set_forced_on(any(), any()),
        driver().is_forced_on(any()),
        driver().set_fade_in_rate(any()),
        driver().fade_in_rate(),
        driver().set_fade_out_rate(any()),
        driver().fade_out_rate(),
        driver().set_oscillator(any()),
        driver().oscillator(),
        driver().fade_in(any(), any()),
        driver().fade_out(any()),
    ];
}

fn chain<C: ChipList>() {
    let chain = any::<&mut Chain<ThreeWireSpi, C>>;
    keep![
        any::<Chain<ThreeWireSpi, C>>().release(),
        chain().led_count(),
        chain().chips(),
        chain().chips_mut(),
        chain().set_color(any(), any::<[u8; 3]>()),
        chain().color(any()),
        chain().set_colors(any_colors()),
        chain().set_color_order(any()),
        chain().all_off(),
        chain().invalidate(),
        chain().assume_flushed(),
        chain().is_flushed(),
        chain().estimate(any::<&Board>()),
        chain().estimate(any::<&[Board; 6]>()),
        chain().estimate(any::<&&[Board]>()),
    ];
}
