using System.CommandLine;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands;

internal static class SetAsideCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var resend = new Option<bool>("--resend") { Description = "Put them all back into the outbox" };
        var discard = new Option<bool>("--discard") { Description = "Delete them all" };
        var limit = new Option<int>("--limit") { Description = "How many to list", HelpName = "COUNT", DefaultValueFactory = _ => 20 };
        var command = new ExampleCommand(
            "set-aside",
            "List the points that InfluxDB refused, or send them again.",
            "set-aside",
            "set-aside --resend") { resend, discard, limit };
        command.SetAction(parsed =>
        {
            var (isResend, isDiscard) = (parsed.GetValue(resend), parsed.GetValue(discard));
            if (isResend && isDiscard)
            {
                throw new InputException("Give --resend or --discard, not both.");
            }

            using var store = Store.Visit(common.Load(parsed).Storage);
            var points = isResend || isDiscard ? [] : store.InfluxOutbox.SetAside(Math.Max(0, parsed.GetValue(limit)));
            var count = isResend || isDiscard ? store.InfluxOutbox.ClearSetAside(sendAgain: isResend) : store.InfluxOutbox.SetAsideCount;
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { Count = count, Points = points });
                return;
            }

            var fate = isResend ? "put back into the outbox" : isDiscard ? "deleted" : "set aside";
            terminal.Line($"{Phrases.Count(count, "point")} {fate}.");
            points.ForEach(point => terminal.Line($"{Environment.NewLine}{point.Time:u}  {point.Reason}{Environment.NewLine}  {point.Line}"));
        });
        return command;
    }
}
