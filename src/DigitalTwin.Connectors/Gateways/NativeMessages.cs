using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;
using Quickenshtein;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>The worker's own JSON, on <c>plant/{machine}/{kind}</c>.</summary>
internal static class NativeMessages
{
    /// <summary>A shorter name is one letter off a field's by chance, and no field's name is longer.</summary>
    private const int ShortestSlip = 5, LongestSlip = 19;

    private static readonly Dictionary<string, Dictionary<string, EventField>> FieldsByKind = EventField.Kinds.ToDictionary(
        kind => kind, kind => EventField.Of(kind).ToDictionary(field => field.Name, StringComparer.OrdinalIgnoreCase));

    public static PlantEvent Read(IncomingMessage message, Timestamps times)
    {
        var kind = message.Topic[(message.Topic.LastIndexOf('/') + 1)..].ToLowerInvariant();
        if (!FieldsByKind.ContainsKey(kind))
        {
            throw new InputException($"{Spelling.Quote(kind)} is not a kind of message. {Spelling.Suggest(kind, EventField.Kinds)}");
        }

        using var plain = Payloads.PlainObject(message.Payload);
        return plain is null ? ReadText(kind, message, times) : Read(plain.RootElement, kind, message, times);
    }

    /// <summary>The payload that reads as this event.</summary>
    public static byte[] Write(PlantEvent happened)
    {
        object fields = happened switch
        {
            WearReading reading => new { reading.Value },
            ProductionReport report => Json.Merge(
                new { report.Total, report.Count, report.Defective, report.Product, LotEnd = report.LotEnd ? true : (bool?)null },
                new { report.NextProduct, report.NextQuantity }),
            ConditionsReport report => report.Values.ToDictionary(condition => condition.Name, condition => condition.Text ?? (object?)condition.Number),
            QualityCheck check => new { check.Alarm },
            MaintenanceDone done => new { Kind = done.Work, done.Component, done.DefectsFound, done.Confirmed },
            DemandReport report => new { report.Demand, report.Stock, report.Forecast },
            OrderChange answer => Json.Merge(
                new { answer.Order, answer.Status, Until = answer.Until?.UtcDateTime, answer.Note, answer.By },
                new { Kind = answer.Work, answer.Component, answer.DefectsFound, answer.Confirmed }),
            Withdrawal withdrawal => new { withdrawal.Target, withdrawal.By },
            _ => new { },
        };
        return JsonSerializer.SerializeToUtf8Bytes(Json.Merge(fields, new { Time = happened.Stamp?.UtcDateTime, happened.Id, happened.OperatingHours }));
    }

    /// <summary>Any other encoding, padding, a bare number, or something to refuse.</summary>
    private static PlantEvent ReadText(string kind, IncomingMessage message, Timestamps times)
    {
        var text = Payloads.Text(message.Payload);
        if (text[0] == '{')
        {
            return Payloads.Json(text, json => Read(json, kind, message, times));
        }

        var draft = new EventDraft(null, message.Received);
        var bare = new FieldValue(text.Trim('"'));
        var expected = kind == "wear" ? "a JSON object or a number with a decimal point" : "a JSON object";
        draft.Set(EventField.Wear, kind == "wear" && bare.Number is not null
            ? bare
            : throw new InputException($"The payload must be {expected}, but is {Spelling.Quote(text)}."));
        return draft.Build(kind);
    }

    private static PlantEvent Read(JsonElement json, string kind, IncomingMessage message, Timestamps times)
    {
        var known = FieldsByKind[kind];
        var time = json.Property("time") ?? json.Property("timestamp");
        var draft = new EventDraft(time is { } stamp ? times.Read(FieldValue.From(stamp), message.Topic, message.Received) : null, message.Received)
        {
            ReadDate = kind == OrderChange.Topic ? value => times.ReadAhead(value, EventField.Until.Name, message.Received) : null,
        };
        List<string>? others = null;
        foreach (var property in json.EnumerateObject())
        {
            if (property.NameEquals("time"u8))
            {
                continue;
            }

            var name = property.Name;
            var field = known.GetValueOrDefault(name.Replace("_", "", StringComparison.Ordinal).Trim())
                ?? (kind == ConditionFields.Kind && IsCondition(property) ? EventField.Condition(name.Trim()) : null);
            if (field is null)
            {
                (others ??= []).Add(name);
            }
            else if (FieldValue.From(property.Value) is { IsNull: false, Raw: not "" } value)
            {
                draft.Set(field, draft.Has(field) ? throw new InputException($"'{field.Name}' is given twice.") : value);
            }
        }

        if (others is not null)
        {
            RefuseSlips(others, known.Values, draft);
        }

        return draft.Build(kind);
    }

    /// <summary>The twin passes over those that it does not list. Objects, lists and numbers as large as serials are a gateway's own.</summary>
    private static bool IsCondition(JsonProperty property) => property.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array)
        && !(property.Value.ValueKind == JsonValueKind.Number && Math.Abs(property.Value.GetDouble()) > BoundsAttribute.Largest)
        && !property.Name.Equals("time", StringComparison.OrdinalIgnoreCase) && !property.Name.Equals("timestamp", StringComparison.OrdinalIgnoreCase);

    /// <summary>Gateways add fields of their own, which do no harm. One letter off a field that is absent is a slip, which would.</summary>
    private static void RefuseSlips(List<string> names, IEnumerable<EventField> known, EventDraft draft)
    {
        foreach (var name in names.Where(name => name.Length is >= ShortestSlip and <= LongestSlip))
        {
            bool IsMeant(EventField field) => !draft.Has(field) && Levenshtein.GetDistance(name.ToUpperInvariant(), field.Name.ToUpperInvariant()) == 1;
            if (known.FirstOrDefault(IsMeant) is { } meant)
            {
                throw new InputException($"{Spelling.Quote(name)} is not a field. Did you mean {meant.Name}?");
            }
        }
    }
}
