//! What all five register maps are made of.

use core::marker::PhantomData;

/// The place of a register of chip `M` that holds a `V`.
///
/// Each chip's `registers` module has one for every register. Pass it to a driver's `register`
/// and `set_register`, or use [`address`](Self::address) and the value's `bits` with no driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Register<M, V> {
    address: u8,
    holds: PhantomData<(M, V)>,
}

impl<M, V: RegisterValue> Register<M, V> {
    pub(crate) const fn at(address: u8) -> Self {
        Self {
            address,
            holds: PhantomData,
        }
    }

    /// The register's address: the byte that follows the chip's address in a frame.
    pub const fn address(&self) -> u8 {
        self.address
    }

    pub(crate) fn read(&self, image: &[u8]) -> V {
        V::from_raw(Raw(image
            .get(usize::from(self.address))
            .copied()
            .unwrap_or(0)))
    }

    pub(crate) fn write(&self, image: &mut [u8], value: V) {
        if let Some(byte) = image.get_mut(usize::from(self.address)) {
            *byte = value.into();
        }
    }

    pub(crate) fn modify(&self, image: &mut [u8], change: impl FnOnce(V) -> V) {
        self.write(image, change(self.read(image)));
    }
}

/// The contents of a register: a `u8` duty, or one of the types in a chip's `registers` module.
///
/// This trait is sealed by the private trait `FromRaw`, which makes a value from the driver's copy.
pub trait RegisterValue: Copy + Into<u8> + FromRaw {}

impl<V: Copy + Into<u8> + FromRaw> RegisterValue for V {}

pub trait FromRaw {
    #[doc(hidden)]
    fn from_raw(raw: Raw) -> Self;
}

impl FromRaw for u8 {
    fn from_raw(raw: Raw) -> Self {
        raw.0
    }
}

/// A byte that only this crate can make.
///
/// bitfield-struct always converts from a register's representation. Were that a `u8`, anyone
/// could set a reserved bit or a forbidden code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Raw(u8);

impl Raw {
    pub(crate) const fn new(byte: u8) -> Self {
        Self(byte)
    }

    pub(crate) const fn get(self) -> u8 {
        self.0
    }
}

/// Declares a register's contents: a one-byte bitfield, listed from bit 0 up.
macro_rules! register {
    ($(#[$meta:meta])* pub struct $name:ident { $($fields:tt)* }) => {
        #[bitfield_struct::bitfield(
            u8,
            repr = crate::register::Raw,
            from = crate::register::Raw::new,
            into = crate::register::Raw::get,
            conversion = false,
            defmt = cfg(feature = "defmt")
        )]
        #[derive(PartialEq, Eq, Hash)]
        #[must_use = "a register's value changes nothing until it is passed to `set_register`"]
        $(#[$meta])*
        pub struct $name { $($fields)* }

        impl $name {
            /// The byte that goes on the wire.
            pub const fn bits(self) -> u8 {
                self.0.get()
            }
        }

        impl From<$name> for u8 {
            fn from(value: $name) -> u8 {
                value.bits()
            }
        }

        impl crate::register::FromRaw for $name {
            fn from_raw(raw: crate::register::Raw) -> Self {
                Self(raw)
            }
        }
    };
}
pub(crate) use register;

/// `byte` with bit number `bit` set to `on`.
pub(crate) const fn with_bit(byte: u8, bit: u8, on: bool) -> u8 {
    (byte & !(1 << bit)) | ((on as u8) << bit)
}
