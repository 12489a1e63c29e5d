//! What DMA reads once its buffer is gone.

#[derive(Clone, Debug)]
pub(super) struct Stray(Vec<u8>);

impl Stray {
    pub fn new(memory: &[u8]) -> Self {
        assert!(!memory.is_empty(), "DMA needs at least one byte to read");
        Self(memory.to_vec())
    }

    /// Without end.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied().cycle()
    }
}
