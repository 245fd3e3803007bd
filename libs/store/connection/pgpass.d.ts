declare module 'pgpass' {
  /** Looks a connection's host, port, database and user up in ~/.pgpass or PGPASSFILE. */
  export default function pgpass(connection: object, found: (password?: string) => void): void;
}
