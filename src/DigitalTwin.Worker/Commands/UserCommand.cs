using System.CommandLine;
using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands;

internal sealed class UserCommand(CommonOptions common, Terminal terminal)
{
    private readonly Argument<string> _name = new("NAME") { Description = "The name to sign in with, which each change records" };
    private readonly Option<bool> _readOnly = new("--read-only") { Description = "The user may look, but change nothing" };
    private readonly Option<bool> _print = new("--print") { Description = "Print the entry for Http:Users, and leave the file alone" };

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var user = new UserCommand(common, terminal);
        var add = new ExampleCommand(
            "add",
            "Add a user of the board, or give one a new password. The password is asked for, or read from standard input.",
            "user add planner",
            "user add wall-screen --read-only") { user._name, user._readOnly, user._print };
        add.SetAction(user.Add);
        return new Command("user", "The people who may sign in to the board.") { add };
    }

    private static string Edited(string json, string name, JsonObject entry) => entry.Aggregate(
        json, (text, key) => SettingsEditor.Set(text, ["Http", nameof(HttpOptions.Users), name, key.Key], key.Value!.DeepClone()));

    private void Add(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_name);
        if (!UserOptions.IsName(name))
        {
            throw new InputException($"NAME {UserOptions.NameRule}");
        }

        // The rest of the file need not be valid yet: LoginToRead, for one, is an error until there is a user.
        var path = parsed.GetValue(_print) ? null : Path.GetFullPath(parsed.GetRequiredValue(common.Config));
        var isKnown = path is not null && !SettingsNode.From(SettingsFile.Read(path))["Http"][nameof(HttpOptions.Users)][name].IsEmpty;
        var entry = new JsonObject { [nameof(UserOptions.PasswordHash)] = Passwords.Hash(AskForPassword(name)) };
        if (parsed.GetValue(_readOnly))
        {
            entry[nameof(UserOptions.ReadOnly)] = true;
        }

        if (path is null)
        {
            terminal.Json(new JsonObject { [name] = entry });
            return;
        }

        Save(path, Edited(File.ReadAllText(path), name, entry));
        if (parsed.GetValue(common.Json))
        {
            terminal.Json(new { User = name, File = path, Added = !isKnown });
        }
        else
        {
            terminal.Line($"{(isKnown ? $"Changed the password of {name} in" : $"Added {name} to")} {path}. A running worker applies it within seconds.");
        }
    }

    /// <summary>In place, so that the file keeps its owner and rights, and a container that mounts it sees the edit.</summary>
    private static void Save(string path, string json)
    {
        _ = SettingsFile.Parse(json, $"{path} was left as it is, since with the user it");
        try
        {
            File.WriteAllText(path, json);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} cannot be written: {refused.Message.TrimEnd('.')}. With --print, the entry is printed for you to paste.", refused);
        }
    }

    private string AskForPassword(string name)
    {
        var password = terminal.AskForSecret($"Password for {name}:") ?? "";
        return password.Length is >= Passwords.Shortest and <= Passwords.Longest
            ? password
            : throw new InputException($"The password must have {Passwords.Shortest} to {Passwords.Longest} characters. Type it, or pipe it in.");
    }
}
