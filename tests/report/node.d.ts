// The little of Node.js that these tests use.

declare const process: { argv: string[]; env: Record<string, string>; getuid(): number };

declare module "node:assert/strict" {
    export function ok(value: unknown, message?: string): void;
    export function equal<T>(actual: T, expected: T): void;
    export function notEqual<T>(actual: T, expected: T): void;
    export function deepEqual<T>(actual: T, expected: T): void;
    export function match(text: string, pattern: RegExp): void;
}

declare module "node:child_process" {
    interface Pipe {
        setEncoding(encoding: string): Pipe;
        on(event: "data", listener: (text: string) => void): void;
        write(text: string): void;
    }
    export function spawn(command: string, words: string[], options: { stdio: string[] }): {
        stdio: Pipe[];
        on(event: "exit", listener: (code: number) => void): void;
    };
    export function spawnSync(command: string, words: string[], options: { encoding: "utf8" }): {
        status: number;
        stdout: string;
        stderr: string;
    };
}

declare module "node:fs" {
    export function mkdtempSync(prefix: string): string;
    export function readFileSync(path: string, encoding: "utf8"): string;
    export function rmSync(path: string, options: object): void;
    export function writeFileSync(path: string, text: string, encoding?: "base64"): void;
}

declare module "node:os" {
    export function tmpdir(): string;
}

declare module "node:url" {
    export function pathToFileURL(path: string): URL;
}
