//! [`TypedArray`] as typed arrays.

use js_sys::{Float32Array, Uint8Array, Uint32Array};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::view::TypedArray;

#[wasm_bindgen(typescript_custom_section)]
const ALIASES: &str = "type U8s = Uint8Array; type U32s = Uint32Array; type F32s = Float32Array;";

macro_rules! crosses_as {
    ($($number:ty => $array:ty),*) => {$(
        impl Serialize for TypedArray<$number> {
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                preserve::serialize(&<$array>::from(&self.0[..]), out)
            }
        }

        impl<'de> Deserialize<'de> for TypedArray<$number> {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                preserve::deserialize(from).map(|array: $array| Self(array.to_vec()))
            }
        }
    )*};
}

crosses_as!(u8 => Uint8Array, u32 => Uint32Array, f32 => Float32Array);
