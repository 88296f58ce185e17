import type { ComponentProps, ReactNode } from "react";

interface TableProps extends ComponentProps<"table"> {
  readonly columns?: readonly ReactNode[];
  /**
   * The first cell of each row is the row's heading. Pass rows that need their own attributes as `children` instead.
   */
  readonly rows?: readonly (readonly ReactNode[])[];
}

export function Table({ columns, rows = [], children, ...rest }: TableProps): ReactNode {
  const headings = columns?.map((text, i) => (
    <th key={i} scope="col">
      {text}
    </th>
  ));
  return (
    <table {...rest}>
      {columns && (
        <thead>
          <tr>{headings}</tr>
        </thead>
      )}
      <tbody>
        {rows.map(([heading, ...cells], n) => (
          <tr key={n}>
            <th scope="row">{heading}</th>
            {cells.map((cell, i) => (
              <td key={i}>{cell}</td>
            ))}
          </tr>
        ))}
        {children}
      </tbody>
    </table>
  );
}
