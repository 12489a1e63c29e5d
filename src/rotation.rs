//! Quarter turns of a picture.

/// How far a picture is turned on its LEDs, clockwise.
///
/// The quarter turns, `Deg90` and `Deg270`, swap the picture's width and height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Not turned: the picture's (0, 0) is the top left LED.
    #[default]
    Deg0,
    /// The picture's (0, 0) is the top right LED, and its rows run down.
    Deg90,
    /// The picture's (0, 0) is the bottom right LED, and its rows run left.
    Deg180,
    /// The picture's (0, 0) is the bottom left LED, and its rows run up.
    Deg270,
}
