//! The memory that holds the nodes of a tree.
//!
//! Touching a new 4 KiB page can cost more than judging the 512 boxes that fill it. So on Linux a large
//! tree is kept in huge pages, which the kernel gives only to a mapping that asks for them.

use std::vec::Vec;

/// One node's bytes.
pub(crate) type Word = [u8; 8];

/// The base-2 logarithm of the words in an ordinary chunk, and in a huge page.
pub(crate) const SMALL: u32 = 12;
pub(crate) const HUGE: u32 = 18;

pub(crate) enum Chunk {
    Heap(Vec<Word>),
    /// A mapping, and the bytes of it that are one aligned huge page.
    #[cfg(target_os = "linux")]
    Page(memmap2::MmapMut, core::ops::Range<usize>),
}

impl Chunk {
    /// One that has no words.
    pub(crate) const EMPTY: Self = Self::Heap(Vec::new());

    /// 2^`size` words, unless memory has run out.
    pub(crate) fn new(size: u32) -> Option<Self> {
        #[cfg(target_os = "linux")]
        if size == HUGE {
            // Twice the size holds an aligned page. The rest is never touched, so it takes no memory.
            let bytes = size_of::<Word>() << HUGE;
            let map = memmap2::MmapMut::map_anon(2 * bytes).ok()?;
            let start = map.as_ptr().addr().wrapping_neg() % bytes;
            // If the advice is refused, ordinary pages serve as well.
            let _ = map.advise(memmap2::Advice::HugePage);
            return Some(Self::Page(map, start..start + bytes));
        }
        let mut words = Vec::new();
        words.try_reserve_exact(1 << size).ok()?;
        words.resize(1 << size, [0; 8]);
        Some(Self::Heap(words))
    }

    /// Moves the first `used` words to the heap, and drops the rest.
    pub(crate) fn trim(&mut self, used: usize) {
        *self = Self::Heap(self.words()[..used].to_vec());
    }

    #[inline]
    pub(crate) fn words(&self) -> &[Word] {
        match self {
            Self::Heap(words) => words,
            #[cfg(target_os = "linux")]
            Self::Page(map, page) => map[page.clone()].as_chunks().0,
        }
    }

    #[inline]
    pub(crate) fn words_mut(&mut self) -> &mut [Word] {
        match self {
            Self::Heap(words) => words,
            #[cfg(target_os = "linux")]
            Self::Page(map, page) => map[page.clone()].as_chunks_mut().0,
        }
    }
}

impl Clone for Chunk {
    fn clone(&self) -> Self {
        Self::Heap(self.words().to_vec())
    }
}
