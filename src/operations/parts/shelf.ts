/** What a job makes: a file of named records, each plain data that may hold typed arrays and maps. */
export type Records = Record<string, unknown>;

/** The files that earlier jobs have made. A record is read without the rest of its file, and afresh each time. */
export interface Shelf {
  read<Content>(file: string, record: string | number): Content;
}

/** The file that the coordinator makes, and from which all others follow. */
export const INPUT = 'input';
