using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Configuration;

public class HttpOptionsTests
{
    [Theory]
    [InlineData("""{ "Users": { "planner": "hush-hush" } }""", "Http:Users:planner:PasswordHash: must be a hash")]
    [InlineData("""{ "Users": { "planner": { "Password": "hush-hush" } } }""", "Did you mean PasswordHash?")]
    [InlineData("""{ "Tokens": ["hush-hush"] }""", "Http:Tokens: must be a section")]
    [InlineData("""{ "Tokens": "hush-hush" }""", "Http:Tokens: must be a section")]
    [InlineData("""{ "Tokens": { "mes": "" } }""", "Http:Tokens:mes:Token: or TokenFile is required")]
    [InlineData("""{ "Tokens": { "mes": "hush-hush-é" } }""", "plain ASCII")]
    [InlineData("""{ "Tokens": { "mes": { "Token": "hush-hush", "TokenFile": "token" } } }""", "are both set")]
    [InlineData("""{ "Tokens": { "mes": { "Token": "hush-hush", "ReadOnyl": true } } }""", "Did you mean ReadOnly?")]
    [InlineData("""{ "Tokens": { "mes": "hush-hush", "erp": { "Token": "hush-hush", "ReadOnly": true } } }""", "is the same token as")]
    [InlineData("""{ "Tokens": { "mes": { "TokenFile": "missing" } } }""", "missing")]
    [InlineData("""{ "PublicUrl": "https://planner:hush-hush@127.0.0.1/" }""", "with no login")]
    [InlineData("""{ "LoginToRead": ture, "Tokens": { "mes": "hush-hush" } }""", "line 1, column 29: A text needs quotes")]
    [InlineData("""{ "Tokens": { "mes": f00-hush-hush } }""", "A text needs quotes")]
    [InlineData("""{ "LoginToRead": true }""", "nobody could read")]
    [InlineData("""{ "Url": "https://127.0.0.1:8443" }""", "Http:CertificateFile: is required")]
    [InlineData("""{ "CertificateFile": "board.pem" }""", "must start with https://")]
    [InlineData("""{ "Url": "https://*:8443", "CertificateFile": "appsettings.json", "KeyPassword": "hush-hush" }""", "certificate for https cannot")]
    public async Task Check_names_what_is_wrong_and_repeats_no_secret(string http, string cause)
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("appsettings.json", $"{{ \"Http\": {http}, {ShippedFiles.Starter[1..]}");

        var result = await Cli.RunAsync("check", "--json", "--config", file);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, result.Output + result.Error);
        Assert.DoesNotContain("hush", result.Output + result.Error);
    }
}
