using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>The status of a work order, in the codes of SAP PM and Maximo or in words. SAP puts several codes in one cell.</summary>
internal sealed class OrderStatus(Table table, Column column)
{
    private static readonly WordSet Cancelled = new("can cancel cancelled canceled dlfl dlt lövm storniert rejected void duplicate annulé cancelado");

    private static readonly WordSet Done = new(
        "comp close closed complete completed done finished teco clsd cnf noco tabg abgs rück erledigt abgeschlossen terminé clôturé cerrado");

    private static readonly WordSet Open = new(
        "wappr appr wsch wmatl wpcond inprg crtd rel osno open planned scheduled pending approved waiting onhold inprogress notdone "
            + "notcompleted offen eröf frei");

    private readonly Dictionary<Cell, (bool IsCancelled, bool IsOpen)> _meanings = [];

    /// <summary>"Planned" may also be a kind of work, so some order must be done or cancelled.</summary>
    public static OrderStatus? Find(Table table, ColumnChooser chooser)
    {
        bool Fits(Column column) => table.Mostly(column, cell => Array.Exists([Cancelled, Done, Open], words => words.IsIn(cell.Text)))
            && table.Filled(column).Any(cell => Done.IsIn(cell.Text) || Cancelled.IsIn(cell.Text));
        var found = chooser.IsChosenByUser(Roles.Status) ? chooser.Chosen(Roles.Status) : chooser.Candidates(Roles.Status, Fits);
        return found is [var first, ..] ? new OrderStatus(table, chooser.Take(first, Roles.Status)) : null;
    }

    /// <summary>Whether the row's event took place. A failure did, even while its order is open. The user's own selection by status stands.</summary>
    public bool Happened(Row row, EventKind kind, Column time)
    {
        var cell = row[column];
        if (!_meanings.TryGetValue(cell, out var status))
        {
            _meanings[cell] = status = (Cancelled.IsIn(cell.Text), Open.IsAllOf(cell.Text) || (Open.IsIn(cell.Text) && !Done.IsIn(cell.Text)));
        }

        var isUndone = status.IsOpen && kind is EventKind.Pm or EventKind.Replacement;
        if (table.Selecting.Contains(column) || !(status.IsCancelled || isUndone))
        {
            return true;
        }

        if (!status.IsCancelled && !DateChoice.PrecedesWork(time))
        {
            table.Notes.AddLine("open-orders", $"Still open by column {column}, but dated, and so taken as done (--where leaves them out)", row);
            return true;
        }

        table.Notes.LeaveOut(row, $"as {(status.IsCancelled ? "cancelled" : "not yet done")} by column {column} ({Roles.Status.Flag} none keeps them)");
        return false;
    }
}
