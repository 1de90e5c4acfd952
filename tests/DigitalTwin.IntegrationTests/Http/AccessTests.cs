using System.Security.Cryptography.X509Certificates;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.IntegrationTests.Gateways;
using DigitalTwin.Testing.Servers;
using static System.Net.HttpStatusCode;

namespace DigitalTwin.IntegrationTests.Http;

public class AccessTests
{
    private const string Wear = "/api/machines/lathe/wear";
    private const string Log = "/api/machines/lathe/log";

    private static readonly object Reading = new { value = 1 };

    [Fact]
    public async Task Every_write_route_refuses_all_but_those_with_the_right_and_no_secret_is_told()
    {
        const string Guess = "a guess at a secret";
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WithLogins().Set("Logging:Console:LogLevel:Default", "Trace");
        await worker.StartAsync();
        using WebClient nobody = new(worker.Url), stranger = new(worker.Url, Guess), calendar = new(worker.Url, Logins.ReadOnlyToken);
        using WebClient mes = new(worker.Url, Logins.Token), planner = new(worker.Url), screen = new(worker.Url);
        await screen.SignInAsync("screen", Logins.Password);
        Assert.Matches("samesite=strict; httponly", (await planner.SignInAsync(" Planner", Logins.Password)).Headers);

        foreach (var path in EventField.Kinds.SelectMany(kind => new[] { $"/api/machines/lathe/{kind}", $"/api/board/machine/{kind}?id=lathe" }))
        {
            Reply[] refusals =
            [
                await nobody.PostAsync(path, Reading), await stranger.PostAsync(path, Reading), await nobody.PostForeignFormAsync(path, Reading),
                await calendar.PostAsync(path, Reading), await screen.PostAsync(path, Reading), await planner.PostForeignFormAsync(path, Reading),
            ];
            Assert.Equal([Unauthorized, Unauthorized, Unauthorized, Forbidden, Forbidden, Forbidden], refusals.Select(reply => reply.Status));
            Assert.All(refusals, reply => Assert.NotEmpty((string)reply.Json["error"]!));
        }

        var credentials = new { name = "planner", password = Logins.Password };
        Assert.Equal(Forbidden, (await nobody.PostForeignFormAsync(WebClient.Session, credentials)).Status);
        Assert.Equal(Unauthorized, (await nobody.PostAsync($"{Wear}?token={Logins.Token}", Reading)).Status);
        planner.Headers["X-CSRF-Token"] = screen.Headers["X-CSRF-Token"];
        Assert.Equal(Forbidden, (await planner.PostAsync(Wear, Reading)).Status);
        Assert.Equal(Forbidden, (await planner.SendAsync(HttpMethod.Delete, WebClient.Session)).Status);
        await planner.LoadPageAsync();

        var large = new { value = 1, padding = new string('x', 3 << 20) };
        Assert.Equal(RequestEntityTooLarge, (await planner.PostAsync(WebClient.Session, large)).Status);
        Assert.Equal(RequestEntityTooLarge, (await planner.PostAsync(Wear, large)).Status);
        mes.Headers["Transfer-Encoding"] = "chunked";
        Assert.Equal(RequestEntityTooLarge, (await mes.PostAsync(Wear, large)).Status);
        mes.Headers.Remove("Transfer-Encoding");
        Assert.Equal("[]", (await nobody.GetAsync(Log)).Text);

        await planner.TellAsync("lathe", "wear", Reading);
        await mes.TellAsync("lathe", "wear", new { value = 1.1 });
        Assert.Equal(["mes", "planner"], (await nobody.GetAsync(Log)).Json.AsArray().Select(entry => (string?)entry!["by"]));
        Assert.Equal(NoContent, (await planner.SendAsync(HttpMethod.Delete, WebClient.Session)).Status);
        Assert.Equal(Unauthorized, (await planner.PostAsync(Wear, Reading)).Status);

        // A name that does not exist is treated just as one that does. The right password does not end the wait, and other users do not share it.
        foreach (var name in new[] { "planner", Guess })
        {
            var replies = await RepeatAsync(6, () => nobody.SignInAsync(name, Guess));
            Assert.Equal([.. Enumerable.Repeat(Unauthorized, 5), TooManyRequests], replies.Select(reply => reply.Status));
        }

        Assert.Contains("Retry-After: 60", (await nobody.SignInAsync("PLANNER", Logins.Password)).Headers);
        Assert.Equal(NoContent, (await screen.SignInAsync("screen", Logins.Password)).Status);

        // More than two windows allow, in case one ends meanwhile.
        var floods = await RepeatAsync(61, () => nobody.PostAsync(WebClient.Session, Guess));
        Assert.Equal([BadRequest, TooManyRequests], floods.Select(reply => reply.Status).Distinct());

        string[] reads = ["/api/board", "/api/board/machine?id=lathe", "/healthz", "/metrics", $"/api/work-orders.ics?token={Logins.ReadOnlyToken}"];
        foreach (var path in reads)
        {
            Assert.Equal(OK, (await screen.GetAsync(path)).Status);
        }

        await worker.Process.StopAsync();
        var told = string.Concat(new[] { nobody, stranger, calendar, mes, planner, screen }.Select(client => client.Heard))
            + await worker.CheckAsync("http", isOk: true) + worker.Process.Output;
        Assert.Contains("Connection id", worker.Process.Output);
        Assert.All([Logins.Password, Logins.Hash, Logins.Token, Logins.ReadOnlyToken, Guess], secret => Assert.DoesNotContain(secret, told));
    }

    [Fact]
    public async Task Over_https_and_behind_the_login_rights_follow_each_edit_and_sessions_outlast_a_restart()
    {
        using var authority = new TestAuthority("Plant");
        using var folder = new TemporaryFolder();
        var (certificate, key) = authority.Issue("localhost");
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe");
        var url = $"https://localhost:{new Uri(worker.Url).Port}";
        worker.Set("Http", new { Url = url, CertificateFile = certificate, KeyFile = key });
        WebClient Client(string? token = null) => new(url, token, new() { SslOptions = { CertificateChainPolicy = Trusting(authority) } });
        using WebClient nobody = Client(), planner = Client(), screen = Client(), erp = Client("first token"), mes = Client(Logins.Token);
        await worker.StartAsync();
        Assert.Equal(Forbidden, (await mes.PostAsync(Wear, Reading)).Status);
        Assert.Equal("{}", (await nobody.GetAsync(WebClient.Session)).Text);
        Assert.Empty(Directory.GetDirectories(worker.StoreFolder));

        worker.WithLogins().Set("Http:LoginToRead", true).Set("Http:Tokens:erp:TokenFile", folder.Write("token", "\uFEFFfirst token\r\n")).Save();

        await nobody.WaitForAsync(Log, Unauthorized);
        string[] closed =
        [
            "/api/machines", "/api/machines/lathe", "/api/machines/unknown", "/api/work-orders", "/api/work-orders/any", "/api/work-orders.csv",
            "/api/work-orders/any/postponement", "/api/board", "/api/board/jobs", "/api/board/order", "/api/board/machine?id=lathe", "/metrics",
            "/api/work-orders.ics", $"/api/work-orders.ics?token={Logins.Token}", "/api/work-orders.ics?token=", $"{Log}?token={Logins.ReadOnlyToken}",
        ];
        foreach (var path in closed)
        {
            Assert.Equal((path, Unauthorized), (path, (await nobody.GetAsync(path)).Status));
        }

        Assert.Equal("""{"healthy":true}""", (await nobody.GetAsync("/healthz")).Text);
        Assert.Contains("queues", (await mes.GetAsync("/healthz")).Text);
        Assert.Equal(OK, (await nobody.GetAsync("/")).Status);
        Assert.Equal(OK, (await nobody.GetAsync($"/api/work-orders.ics?token={Logins.ReadOnlyToken}")).Status);
        await erp.TellAsync("lathe", "wear", Reading);
        folder.Write("token", "second token");
        Assert.Equal(Unauthorized, (await erp.GetAsync(Log)).Status);
        Assert.Contains("; secure;", (await planner.SignInAsync("planner", Logins.Password)).Headers);
        await screen.SignInAsync("screen", Logins.Password);
        Assert.DoesNotContain("restart", worker.Process.Output);

        await worker.Process.KillAsync();
        await worker.StartAsync();
        await planner.TellAsync("lathe", "wear", Reading);
        worker.Settings["Http"]!["Users"]!.AsObject().Remove("screen");
        worker.Settings["Http"]!["Tokens"]!.AsObject().Remove("mes");
        worker.Set("Http:Users:planner:ReadOnly", true).Save();

        await screen.WaitForAsync(Log, Unauthorized);
        Assert.Equal(Unauthorized, (await mes.GetAsync(Log)).Status);
        Assert.Equal((OK, Forbidden), ((await planner.GetAsync(Log)).Status, (await planner.PostAsync(Wear, Reading)).Status));

        await Cli.PipeAsync("another password", "user", "add", "planner", "--config", worker.ConfigFile);

        await planner.WaitForAsync(Log, Unauthorized);
        Assert.Equal(NoContent, (await planner.SignInAsync("planner", "another password")).Status);
    }

    [Fact]
    public async Task The_demo_lets_a_visitor_at_this_computer_answer_a_job_but_no_other_site()
    {
        var url = $"http://127.0.0.1:{Ports.Next()}";
        var environment = new Dictionary<string, string> { ["Mqtt__Port"] = $"{Ports.Next()}", ["Http__Url"] = url };
        await using var demo = new ChildProcess("dotnet", [TestWorker.Program, "demo", "--interval", "200ms"], environment: environment);
        await demo.WaitForAsync("waits for you");
        using WebClient visitor = new(url), rebound = new(url), proxied = new(url);
        var order = (await visitor.GetAsync("/api/work-orders?machine=borer-1&status=open")).Json[0]!;
        var (path, done) = ("/api/machines/borer-1/work-order", new { order = (string)order["id"]!, status = "done" });
        (rebound.Headers["Host"], proxied.Headers["X-Forwarded-For"]) = ("other.test", "192.0.2.1");

        Assert.Equal(Forbidden, (await visitor.PostForeignFormAsync(path, done)).Status);
        foreach (var outsider in new[] { rebound, proxied })
        {
            await outsider.LoadPageAsync();
            Assert.Equal(Unauthorized, (await outsider.PostAsync(path, done)).Status);
        }

        visitor.Headers["Origin"] = url;
        await visitor.LoadPageAsync();
        await visitor.TellAsync("borer-1", "work-order", done);

        Assert.Contains("\"by\":\"visitor\"", (await visitor.GetAsync($"/api/work-orders/{order["id"]}")).Text);
        await Wait.UntilAsync(
            async () => (await visitor.GetAsync($"/api/work-orders/{order["id"]}")).Text.Contains("reported the same job", StringComparison.Ordinal),
            () => "the machine to do the work, and go on");
        Assert.Equal(0, await demo.StopAsync());
    }

    private static async Task<List<Reply>> RepeatAsync(int times, Func<Task<Reply>> send)
    {
        List<Reply> replies = [];
        while (replies.Count < times)
        {
            replies.Add(await send());
        }

        return replies;
    }

    private static X509ChainPolicy Trusting(TestAuthority authority) => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        RevocationMode = X509RevocationMode.NoCheck,
        CustomTrustStore = { X509CertificateLoader.LoadCertificateFromFile(authority.File) },
    };
}
