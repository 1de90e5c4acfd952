using System.CommandLine;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands;

internal static class BackupCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "The copy to write, which must not exist yet" };
        var command = new ExampleCommand("backup", "Copy the store to one file, while the worker runs.", "backup monday.db") { file };
        command.SetAction(parsed =>
        {
            var storage = common.Load(parsed).Storage;
            var target = Path.GetFullPath(parsed.GetRequiredValue(file));
            if (Path.Exists(target))
            {
                throw new InputException($"{target} exists already, and was left as it is. Name a new file.");
            }

            if (Path.GetDirectoryName(target) is var folder && !Directory.Exists(folder))
            {
                throw new InputException($"The backup cannot be written, because there is no folder {folder}.");
            }

            using var store = Store.Visit(storage);
            store.Backup(target);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { File = target, Bytes = new FileInfo(target).Length });
            }
            else
            {
                terminal.Line(
                    $"Wrote {target}. To restore it, stop the worker, move {storage.Directory} away, "
                    + $"and put this file in a new folder of that name as {Store.FileName}.");
            }
        });
        return command;
    }
}
