import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { ToolError } from "../errors";

interface Reply {
  readonly bytes: Uint8Array;
  filled: number;
  resolve(bytes: Uint8Array): void;
  reject(error: Error): void;
}

/** A child process that answers binary requests in order. Several may be waiting, so it never idles. */
export class Server {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly waiting: Reply[] = [];
  private failure?: Error;

  constructor(program: string, env: Record<string, string>) {
    // In its own process group, so that Ctrl-C reaches us first. It ends by itself when our end closes.
    this.child = spawn(program, [], {
      env: { ...process.env, ...env },
      stdio: ["pipe", "pipe", "ignore"],
      detached: process.platform !== "win32",
    });
    this.child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
    // A broken pipe is reported by the close that follows it.
    this.child.stdin.on("error", () => undefined);
    this.child.on("error", (error) => this.fail(error.message));
    this.child.on("close", (status, signal) => this.fail(signal ?? `status ${status}`));
  }

  ask(request: Uint8Array, replyBytes: number): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiting.push({ bytes: new Uint8Array(replyBytes), filled: 0, resolve, reject });
      this.child.stdin.write(request);
    });
  }

  close(): void {
    this.child.kill("SIGKILL");
  }

  private receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length && this.waiting.length > 0; ) {
      const [reply] = this.waiting;
      const part = chunk.subarray(at, at + reply.bytes.length - reply.filled);
      reply.bytes.set(part, reply.filled);
      reply.filled += part.length;
      at += part.length;
      if (reply.filled === reply.bytes.length) this.waiting.shift()?.resolve(reply.bytes);
    }
  }

  private fail(cause: string): void {
    this.failure ??= new ToolError(`the native kernel stopped (${cause}). Run again, or use --engine model.`);
    for (const reply of this.waiting.splice(0)) reply.reject(this.failure);
  }
}
