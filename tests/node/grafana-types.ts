import type { Dashboard, FieldConfig } from './node_modules/@grafana/schema/dist/types/raw/dashboard/x/types.gen';
import type { Options as BarGauge } from './node_modules/@grafana/schema/dist/types/raw/composable/bargauge/panelcfg/x/types.gen';
import type { Options as Stat } from './node_modules/@grafana/schema/dist/types/raw/composable/stat/panelcfg/x/types.gen';
import type { FieldConfig as TableField, Options as Table } from './node_modules/@grafana/schema/dist/types/raw/composable/table/panelcfg/x/types.gen';
import type { FieldConfig as SeriesField, Options as Series } from './node_modules/@grafana/schema/dist/types/raw/composable/timeseries/panelcfg/x/types.gen';

/** The types that the dashboards are held against. A panel's are named by its type. */
export interface Grafana {
  dashboard: Dashboard;
  field: FieldConfig;
  bargauge: BarGauge;
  stat: Stat;
  table: Table;
  tableField: TableField;
  timeseries: Series;
  timeseriesField: SeriesField;
}
