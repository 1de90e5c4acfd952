using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Commands;

public class UserCommandTests
{
    private const string Password = "ein längeres Wort";

    [Theory]
    [InlineData("")]
    [InlineData("\"Http\": {},")]
    [InlineData("\"Http\": null,")]
    [InlineData("\"Http:Url\": \"http://127.0.0.1:9\",")]
    [InlineData("\"http\": { /* é } */ \"LoginToRead\": true, \"users\": { // \"planner\": 1\r\n }, },")]
    [InlineData("\"Logging\": { \"Http\": { \"Users\": 1 } }, \"Http\": { \"Users\": { \"PLANNER\": \"the old one\" } },")]
    public async Task A_user_is_added_to_a_file_of_any_layout_and_its_comments_stay(string http)
    {
        using var folder = new TemporaryFolder();
        var starter = ShippedFiles.Starter;
        var file = folder.Write("appsettings.json", starter.Insert(starter.IndexOf("\"Machines\"", StringComparison.Ordinal), http));

        Assert.Equal(0, (await Cli.PipeAsync($"{Password}\r\n", "user", "add", "planner", "--config", file)).ExitCode);
        Assert.Equal(0, (await Cli.PipeAsync(Password, "user", "add", "wall \"screen\"", "--read-only", "--config", file)).ExitCode);

        var (text, users) = (File.ReadAllText(file), PlantLoader.Load(file).Http.Users);
        Assert.Equal([("PLANNER", false), ("WALL \"SCREEN\"", true)], users.Select(user => (user.Key.ToUpperInvariant(), user.Value.ReadOnly)).Order());
        Assert.All(users.Values, user => Assert.True(Passwords.Matches(user.PasswordHash, Password)));
        Assert.Distinct(users.Values.Select(user => user.PasswordHash));
        Assert.DoesNotContain(Password, text);
        Assert.All(starter.Split('\n').Where(line => line.Contains("//", StringComparison.Ordinal)), line => Assert.Contains(line, text));
    }

    [Fact]
    public async Task A_new_password_keeps_the_rights_and_what_is_refused_or_printed_leaves_the_file_alone()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("appsettings.json", ShippedFiles.Starter);
        Task<CliResult> AddAsync(string password, params string[] arguments) => Cli.PipeAsync(password, ["user", "add", .. arguments, "--config", file]);
        await AddAsync("the first password", "screen", "--read-only");

        Assert.False((bool)(await AddAsync(Password, "Screen", "--json")).Json["added"]!);

        var (text, user) = (File.ReadAllText(file), Assert.Single(PlantLoader.Load(file).Http.Users).Value);
        Assert.True(user.ReadOnly && Passwords.Matches(user.PasswordHash, Password) && !Passwords.Matches(user.PasswordHash, "the first password"));
        Assert.Contains("must have 8 to", (await AddAsync("short", "fitter")).Error);
        Assert.Contains("no colon", (await AddAsync(Password, "a:b")).Error);
        Assert.True(Passwords.Matches((string)(await AddAsync(Password, "fitter", "--print")).Json["fitter"]!["PasswordHash"]!, Password));
        Assert.Equal(text, File.ReadAllText(file));
    }
}
