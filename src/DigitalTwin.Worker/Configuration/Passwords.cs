using System.Buffers.Text;
using System.Text;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace DigitalTwin.Worker.Configuration;

/// <summary>Passwords as the configuration holds them: salted PBKDF2 hashes, in the format of ASP.NET Core Identity.</summary>
internal static class Passwords
{
    /// <summary>The least that NIST SP 800-63B allows for any password.</summary>
    public const int Shortest = 8;

    /// <summary>Longer than any passphrase, and well within the body of a sign-in.</summary>
    public const int Longest = 256;

    /// <summary>What OWASP's Password Storage Cheat Sheet asks of PBKDF2 with SHA-512. A hash names its own count, so this can be raised.</summary>
    private const int Iterations = 220_000;

    /// <summary>A version byte and three counts, then at least 128 bits each of salt and key.</summary>
    private const int ShortestHashBytes = 13 + 16 + 16;

    private const byte FormatVersion = 1;

    private static readonly PasswordHasher<string> Hasher = new(Options.Create(new PasswordHasherOptions { IterationCount = Iterations }));

    public static string Hash(string password) => Hasher.HashPassword("", password);

    public static bool Matches(string hash, string password) => Hasher.VerifyHashedPassword("", hash, password) != PasswordVerificationResult.Failed;

    public static bool IsHash(string text) =>
        Base64.IsValid(Encoding.UTF8.GetBytes(text), out var length) && length >= ShortestHashBytes && Convert.FromBase64String(text)[0] == FormatVersion;
}
