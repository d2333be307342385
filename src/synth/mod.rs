//! The `synth` module.
