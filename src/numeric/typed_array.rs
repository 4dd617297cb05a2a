//! Numbers that cross to the page as a typed array.

#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct TypedArray<T>(pub Vec<T>);

pub(crate) type U32s = TypedArray<u32>;
pub(crate) type F32s = TypedArray<f32>;

impl<T> FromIterator<T> for TypedArray<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}
