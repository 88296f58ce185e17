import { FileWarning } from "lucide-react";
import type { ReactNode } from "react";
import { THUMBNAIL_SIZE, type Thumbnail } from "../storage/thumbnail.ts";

interface ThumbnailProps {
  readonly thumbnail?: Thumbnail;
  /** One per ending. */
  readonly colours: readonly string[];
}

export function ThumbnailPicture({ thumbnail, colours }: ThumbnailProps): ReactNode {
  const { width, height } = THUMBNAIL_SIZE;
  return (
    <svg className="thumbnail" viewBox={`0 0 ${width} ${height}`} aria-hidden>
      {thumbnail ? (
        <>
          {thumbnail.endings.map((outline, k) => (
            <path key={k} className="thumbnail-ending" d={outline} color={colours[k]} />
          ))}
          <path className="thumbnail-guides" d={thumbnail.guides} />
          <path className="thumbnail-starts" d={thumbnail.starts} />
        </>
      ) : (
        <FileWarning x={(width - 20) / 2} y={(height - 20) / 2} size={20} />
      )}
    </svg>
  );
}
