// Draws marks with WebGL2. Each is a quad that reads its mark from a texture, which unlike
// instancing is also quick where WebGL is emulated.

import { createProgramInfo, createTexture, type ProgramInfo, setUniforms } from "twgl.js";
import { FLOATS_PER_MARK, type Marks } from "./marks";

/** A mark takes two texels, and every WebGL2 has textures of 2048 by 2048. */
const MARKS_PER_ROW = 1024;
const MARKS_PER_DRAW = 2048 * MARKS_PER_ROW;

const VERTEX_SHADER = `#version 300 es
uniform highp sampler2D marks;
uniform vec2 pixels;
uniform float scale;
out vec2 offset;
flat out vec4 shape;
flat out vec4 colour;
const vec2 CORNERS[6] = vec2[](
  vec2(-1, -1), vec2(1, -1), vec2(-1, 1), vec2(-1, 1), vec2(1, -1), vec2(1, 1));

void main() {
  int mark = gl_VertexID / 6;
  ivec2 texel = ivec2(2 * (mark % ${MARKS_PER_ROW}), mark / ${MARKS_PER_ROW});
  vec4 place = texelFetch(marks, texel, 0), style = texelFetch(marks, texel + ivec2(1, 0), 0);
  vec2 corner = CORNERS[gl_VertexID % 6], at = place.xy * scale;
  shape = vec4(style.xy * scale, place.zw);
  if (style.x > 0.0) {
    offset = corner * (shape.x + 0.5);
    at += offset;
  } else {
    vec2 along = place.zw * scale - at, across = vec2(-along.y, along.x) / max(length(along), 1e-6);
    offset = vec2(0, corner.y * (shape.y / 2.0 + 0.5));
    at += along * (corner.x + 1.0) / 2.0 + across * offset.y;
  }
  int rgb = int(style.z);
  colour = vec4(vec3(rgb >> 16, (rgb >> 8) & 255, rgb & 255) / 255.0, 1) * style.w;
  gl_Position = vec4((2.0 * at / pixels - 1.0) * vec2(1, -1), 0, 1);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec2 offset;
flat in vec4 shape;
flat in vec4 colour;
out vec4 result;

void main() {
  float away = length(offset), cover;
  if (shape.x > 0.0) {
    cover = clamp(shape.x + 0.5 - away, 0.0, 1.0);
    if (shape.y > 0.0) cover *= clamp(away + 0.5 - shape.y, 0.0, 1.0);
    if (shape.w - shape.z < 1.0) {
      float turned = fract(atan(offset.x, -offset.y) / 6.2831853);
      cover *= step(shape.z, turned) * step(turned, shape.w);
    }
  } else {
    cover = clamp(shape.y / 2.0 + 0.5 - away, 0.0, 1.0);
  }
  result = colour * cover;
}`;

export class WebGlLayer {
  private constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly program: ProgramInfo,
    private readonly texture: WebGLTexture,
  ) {}

  /** Returns undefined where there is no WebGL2. */
  static create(): WebGlLayer | undefined {
    const gl = new OffscreenCanvas(1, 1).getContext("webgl2", { antialias: false, depth: false });
    const program = gl && createProgramInfo(gl, [VERTEX_SHADER, FRAGMENT_SHADER], () => {});
    if (!gl || !program) return undefined;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    return new WebGlLayer(
      gl,
      program,
      createTexture(gl, { minMag: gl.NEAREST, src: [0, 0, 0, 0] }),
    );
  }

  get isLost(): boolean {
    return this.gl.isContextLost();
  }

  draw({ floats, count }: Marks, pixels: [number, number], scale: number): CanvasImageSource {
    const { gl, program, texture } = this;
    const { canvas } = gl;
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1])
      [canvas.width, canvas.height] = pixels;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.useProgram(program.program);
    setUniforms(program, { marks: texture, pixels, scale });
    for (let first = 0; first < count; first += MARKS_PER_DRAW) {
      const drawn = Math.min(count - first, MARKS_PER_DRAW);
      const width = 2 * MARKS_PER_ROW;
      const rows = Math.ceil(drawn / MARKS_PER_ROW);
      const from = FLOATS_PER_MARK * first;
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, rows, 0, gl.RGBA, gl.FLOAT, floats, from);
      gl.drawArrays(gl.TRIANGLES, 0, 6 * drawn);
    }
    return canvas;
  }
}
