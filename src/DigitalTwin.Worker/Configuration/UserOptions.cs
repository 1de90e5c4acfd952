using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Configuration;

internal sealed record UserOptions : ICheckedOptions
{
    /// <summary>Room for a mail address, and short enough for a line of a machine's log.</summary>
    public const int LongestName = 64;

    public static readonly string NameRule = $"must be a name of 1 to {LongestName} characters, with no colon and no space at either end.";

    [Shorthand]
    [Description("The hash of the password, as the command 'user add' makes it.")]
    public required string PasswordHash { get; init; }

    [Description("Whether the user may only look.")]
    public bool ReadOnly { get; init; }

    /// <summary>A colon would start another level of the configuration.</summary>
    public static bool IsName(string name) =>
        name.Length is > 0 and <= LongestName && name == name.Trim() && !name.Any(letter => letter == ':' || char.IsControl(letter));

    /// <summary>The value is not quoted back, since it may be the password itself.</summary>
    public IEnumerable<SettingsError> Check() => SettingsError.Broken(
        [(!Passwords.IsHash(PasswordHash), nameof(PasswordHash), "must be a hash, never the password itself. The command 'user add' makes one.")]);

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(UserOptions);
}
