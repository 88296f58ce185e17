import type { KeyboardEvent } from "react";
import {
  AmbientLight,
  DirectionalLight,
  Line,
  Mesh,
  PerspectiveCamera,
  Points,
  Scene,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { CSS2DObject, CSS2DRenderer } from "three/addons/renderers/CSS2DRenderer.js";
import { arrowStep } from "../../foundation/controls/use-drag.ts";
import type { Size } from "../../foundation/geometry/camera.ts";
import type { Model } from "./model.ts";

const KEY_RADIANS = 0.1;
const FIELD_OF_VIEW = 28;
/** The width reserved for the labels beside the box, in pixels. The labels do not shrink with the box. */
const LABEL_ROOM = 60;

function openRenderer(): WebGLRenderer {
  try {
    return new WebGLRenderer({ antialias: true, alpha: true });
  } catch (cause) {
    throw new Error("it needs WebGL 2, which this browser does not offer; use the stage or the filmstrip", { cause });
  }
}

/**
 * A 3-D view of one model, which the user can rotate. It uses WebGL 2, so it works with both the GPU and the CPU back
 * end. It redraws only when something changes.
 */
export class Viewer {
  private readonly renderer = openRenderer();
  private readonly labels = new CSS2DRenderer();
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.05, 100);
  private readonly controls: OrbitControls;
  private model?: Model;
  private time = 0;
  private frame = 0;

  constructor(holder: HTMLElement) {
    holder.append(this.renderer.domElement, this.labels.domElement);
    this.camera.up = new Vector3(0, 0, 1);
    this.camera.position.set(0.7, -4, 3.9);
    const sun = new DirectionalLight(0xffffff, 1.8);
    sun.position.set(-2, -2, 3);
    this.scene.add(sun, new AmbientLight(0xffffff, 1.7));
    this.controls = new OrbitControls(this.camera, holder);
    Object.assign(this.controls, { minDistance: 1, maxDistance: 15 });
    this.controls.addEventListener("change", () => this.redraw());
    this.renderer.domElement.addEventListener("webglcontextrestored", () => this.redraw());
  }

  show(model: Model): void {
    this.discardModel();
    this.model = model;
    this.scene.add(model.group);
    this.redraw();
  }

  showTime(time: number): void {
    this.time = time;
    this.redraw();
  }

  resize({ width, height, pixelRatio }: Size): void {
    if (width < 1 || height < 1) return;
    this.renderer.setPixelRatio(Math.min(pixelRatio, 2));
    this.renderer.setSize(width, height);
    this.labels.setSize(width, height);
    const room = Math.max(width - LABEL_ROOM, width / 2);
    Object.assign(this.camera, { aspect: width / height, zoom: Math.min(1.08, room / height / 1.12) });
    this.camera.updateProjectionMatrix();
    this.redraw();
  }

  turnByKey(event: KeyboardEvent): void {
    const step = arrowStep(event, KEY_RADIANS);
    if (!step) return;
    event.preventDefault();
    this.controls.rotateLeft(step.x);
    this.controls.rotateUp(step.y);
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.discardModel();
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
    this.renderer.domElement.remove();
    this.labels.domElement.remove();
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.model?.showTime(this.time);
      this.renderer.render(this.scene, this.camera);
      this.labels.render(this.scene, this.camera);
    });
  }

  private discardModel(): void {
    this.model?.group.removeFromParent().traverse((object) => {
      if (object instanceof CSS2DObject) object.element.remove();
      if (!(object instanceof Mesh || object instanceof Line || object instanceof Points)) return;
      object.geometry.dispose();
      object.material.dispose();
    });
  }
}
