// Gives the worker dagre. src/draw/layers.rs describes the data.
import { Graph, layout } from "@dagrejs/dagre";

type Point = [number, number];

interface Layers {
  boxes: Point[];
  arrows: [from: number, to: number, minlen: number][];
  gaps: [number, number, number];
}

export function placeInLayers({ boxes, arrows, gaps: [nodesep, edgesep, ranksep] }: Layers): {
  centres: Point[];
  bends: Point[][];
} {
  const graph = new Graph().setGraph({ nodesep, edgesep, ranksep });
  boxes.forEach(([width, height], at) => graph.setNode(`n${at}`, { width, height }));
  for (const [from, to, minlen] of arrows) graph.setEdge(`n${from}`, `n${to}`, { minlen });
  layout(graph);
  const point = ({ x, y }: { x: number; y: number }): Point => [x, y];
  return {
    centres: boxes.map((_, at) => point(graph.node(`n${at}`))),
    bends: arrows.map(([from, to]) => graph.edge(`n${from}`, `n${to}`).points.map(point)),
  };
}
