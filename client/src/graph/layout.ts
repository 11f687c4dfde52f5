/**
 * Places the boxes of a graph in columns, by their distance from the first. Each is level with the row that first leads to
 * it, or as near below as there is room. So the first box never moves, and opening one moves only what lies below or beyond.
 */

const COLUMN_GAP = 70;
const BOX_GAP = 14;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
  readonly column: number;
}

/** Between boxes, by their indices. It starts at a row that lies `offset` below the top of its box. */
export interface Arrow {
  readonly from: number;
  readonly offset: number;
  readonly to: number;
}

/** The arrows of each box are in the order of its rows, and every box can be reached from the first. */
export function layOut(sizes: readonly Size[], arrows: readonly Arrow[]): Box[] {
  const boxes: Box[] = [{ ...sizes[0], x: 0, y: 0, column: 0 }];
  const leaving = sizes.map((): Arrow[] => []);
  for (const arrow of arrows) leaving[arrow.from].push(arrow);
  for (let [members, x, column] = [[0], 0, 1]; members.length > 0; column++) {
    x += Math.max(...members.map((index) => sizes[index].width)) + COLUMN_GAP;
    const next: number[] = [];
    let free = 0;
    for (const { from, offset, to } of members.flatMap((index) => leaving[index])) {
      if (to in boxes) continue;
      const y = Math.max(free, boxes[from].y + offset);
      boxes[to] = { ...sizes[to], x, y, column };
      free = y + sizes[to].height + BOX_GAP;
      next.push(to);
    }
    members = next;
  }
  return boxes;
}
