using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.IntegrationTests.Http;

/// <summary>A user and a token that may write, and one of each that may only read.</summary>
internal static class Logins
{
    public const string Password = "the planner's password";
    public const string Token = "0f3a9c1d5e7b2468ace013579bdf0246";
    public const string ReadOnlyToken = "b7e1d3c5a9f08642db975310eca86420";

    public static string Hash { get; } = Passwords.Hash(Password);

    public static TestWorker WithLogins(this TestWorker worker) => worker
        .Set("Http:Users:planner:PasswordHash", Hash)
        .Set("Http:Users:screen", new { PasswordHash = Hash, ReadOnly = true })
        .Set("Http:Tokens:mes", Token)
        .Set("Http:Tokens:calendar", new { Token = ReadOnlyToken, ReadOnly = true });
}
