import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A proxy on loopback that passes only as many bytes of websockets to the page as the test allows. */
export class SlowLink {
  url = "";
  private allowed = 0;
  private readonly waiting: [Socket, Buffer][] = [];
  private readonly proxy = createServer();

  static async to(port: number): Promise<SlowLink> {
    const link = new SlowLink();
    link.proxy.on("connection", (page) => link.join(page, connect(port, "127.0.0.1")));
    await once(link.proxy.listen(0, "127.0.0.1"), "listening");
    link.url = `http://127.0.0.1:${(link.proxy.address() as AddressInfo).port}/`;
    return link;
  }

  allow(bytes: number): void {
    this.allowed += bytes;
    for (let next = this.waiting[0]; next && this.allowed > 0; next = this.waiting[0]) {
      const [page, data] = next;
      const count = Math.min(this.allowed, data.length);
      page.write(data.subarray(0, count));
      this.allowed -= count;
      if (count === data.length) this.waiting.shift();
      else next[1] = data.subarray(count);
    }
  }

  close(): void {
    this.proxy.close();
  }

  private join(page: Socket, server: Socket): void {
    let isWebsocket = false;
    page.pipe(server);
    server.on("data", (data: Buffer) => {
      isWebsocket ||= data.toString("latin1").startsWith("HTTP/1.1 101");
      if (isWebsocket) this.waiting.push([page, data]);
      else page.write(data);
      this.allow(0);
    });
    for (const socket of [page, server]) {
      socket.on("error", () => socket.destroy());
      socket.on("close", () => (socket === page ? server : page).destroy());
    }
  }
}
