// @ts-check
// Zoom and pan: which part of a picture a box on the screen shows. Pairs are [across, down].

import { clamp } from "./dom.js";

const AXES = [0, 1];

export class Viewport {
  zoom = 1;
  mostZoom = 1;
  /** As shares of the picture. */
  centre = [0.5, 0.5];
  corner = [0, 0];
  room = [1, 1];
  /** The picture's size at a zoom of 1. */
  fitted = [1, 1];
  /** A side is never drawn shorter than this, so that it can fill its box until the zoom overtakes it. */
  least = [0, 0];

  /** The whole picture, on the screen. @param {number} axis */
  size(axis) {
    return Math.max(this.least[axis], this.zoom * this.fitted[axis]);
  }

  /** @param {number} axis @param {number} share */
  toScreen(axis, share) {
    return this.corner[axis] + this.room[axis] / 2 + (share - this.centre[axis]) * this.size(axis);
  }

  /** @param {number} axis @param {number} pixel */
  toShare(axis, pixel) {
    return (pixel - this.toScreen(axis, 0)) / this.size(axis);
  }

  /** Where the picture starts and ends inside the box. @param {number} axis */
  span(axis) {
    const [start, end] = [this.corner[axis], this.corner[axis] + this.room[axis]];
    return [Math.max(start, this.toScreen(axis, 0)), Math.min(end, this.toScreen(axis, 1))];
  }

  /** @param {{corner: number[], room: number[], fitted: number[], least?: number[], mostZoom: number}} layout */
  arrange({ corner, room, fitted, least = [0, 0], mostZoom }) {
    Object.assign(this, { corner, room, fitted, least, mostZoom: Math.max(1, mostZoom) });
    this.zoom = Math.min(this.zoom, this.mostZoom);
    this.panBy([0, 0]);
  }

  /** @param {number[]} pixels */
  panBy(pixels) {
    this.centre = AXES.map((axis) => {
      const half = Math.min(0.5, this.room[axis] / 2 / this.size(axis));
      return clamp(this.centre[axis] - pixels[axis] / this.size(axis), half, 1 - half);
    });
  }

  /** What is under `point` stays there. @param {number} factor @param {number[]} point */
  zoomBy(factor, point) {
    const shares = AXES.map((axis) => this.toShare(axis, point[axis]));
    this.zoom = clamp(this.zoom * factor, 1, this.mostZoom);
    this.panBy(AXES.map((axis) => point[axis] - this.toScreen(axis, shares[axis])));
  }

  /** Pan no more than it takes to have this spot well inside the box. @param {number[]} shares */
  reveal(shares) {
    const way = AXES.map((axis) => {
      const [at, margin] = [this.toScreen(axis, shares[axis]), this.room[axis] / 8];
      return clamp(at, this.corner[axis] + margin, this.corner[axis] + this.room[axis] - margin) - at;
    });
    this.panBy(way);
  }

  /** @param {number[]} shares */
  shows(shares) {
    return AXES.every((axis) => Math.abs(shares[axis] - this.centre[axis]) * this.size(axis) <= this.room[axis] / 2);
  }

  reset() {
    this.zoom = 1;
    this.centre = [0.5, 0.5];
  }
}
