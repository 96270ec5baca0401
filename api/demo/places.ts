/** Where the demo's sites stand: code, country, place, latitude, longitude and height, to about a kilometre. */
export type Place = readonly [
  code: string,
  country: string,
  place: string,
  latitude: number,
  longitude: number,
  height: number,
]

/** Real stations' places and codes. Everything else about them is simulated. */
// prettier-ignore
export const STATIONS: readonly Place[] = [
  ['BOR1', 'POL', 'Borowiec', 52.277, 17.073, 124], ['JOZE', 'POL', 'Józefosław', 52.097, 21.032, 141],
  ['LAMA', 'POL', 'Lamkówko', 53.892, 20.670, 187], ['WROC', 'POL', 'Wrocław', 51.113, 17.062, 181],
  ['KRAW', 'POL', 'Kraków', 50.066, 19.920, 267], ['ZYWI', 'POL', 'Żywiec', 49.687, 19.206, 413],
  ['REDZ', 'POL', 'Redzikowo', 54.472, 17.118, 107], ['GOPE', 'CZE', 'Ondřejov', 49.914, 14.786, 593],
  ['TUBO', 'CZE', 'Brno', 49.206, 16.593, 324], ['MOPI', 'SVK', 'Modra-Piesok', 48.373, 17.274, 579],
  ['GANP', 'SVK', 'Gánovce', 49.035, 20.323, 746], ['BBYS', 'SVK', 'Banská Bystrica', 48.752, 19.151, 487],
  ['PENC', 'HUN', 'Penc', 47.790, 19.282, 292], ['OROS', 'HUN', 'Orosháza', 46.555, 20.671, 146],
  ['NYIR', 'HUN', 'Nyírbátor', 47.835, 22.136, 204], ['GRAZ', 'AUT', 'Graz', 47.067, 15.493, 538],
  ['HFLK', 'AUT', 'Hafelekar', 47.313, 11.386, 2384], ['LINZ', 'AUT', 'Linz', 48.310, 14.283, 335],
  ['PFAN', 'AUT', 'Pfänder', 47.515, 9.785, 1090], ['WTZR', 'DEU', 'Wettzell', 49.144, 12.879, 666],
  ['POTS', 'DEU', 'Potsdam', 52.379, 13.066, 144], ['DRES', 'DEU', 'Dresden', 51.030, 13.730, 203],
  ['PTBB', 'DEU', 'Braunschweig', 52.296, 10.460, 130], ['KARL', 'DEU', 'Karlsruhe', 49.011, 8.411, 183],
  ['ZIMM', 'CHE', 'Zimmerwald', 46.877, 7.465, 956], ['BZRG', 'ITA', 'Bolzano', 46.499, 11.337, 329],
  ['PADO', 'ITA', 'Padova', 45.411, 11.896, 65], ['MEDI', 'ITA', 'Medicina', 44.520, 11.647, 50],
  ['GSR1', 'SVN', 'Ljubljana', 46.048, 14.544, 352], ['OSJE', 'HRV', 'Osijek', 45.561, 18.680, 154],
  ['SRJV', 'BIH', 'Sarajevo', 43.868, 18.414, 646], ['UZHL', 'UKR', 'Uzhhorod', 48.632, 22.298, 232],
  ['SULP', 'UKR', 'Lviv', 49.836, 24.014, 371], ['BUCU', 'ROU', 'Bucharest', 44.464, 26.126, 143],
  ['BACA', 'ROU', 'Bacău', 46.562, 26.912, 219],
]

export const DATUM_SITES = ['POTS', 'JOZE', 'GOPE', 'WTZR', 'PENC', 'GRAZ', 'ZIMM', 'SULP', 'BUCU', 'PTBB']

/** Invented monuments near real towns. */
// prettier-ignore
export const REGIONAL: readonly Place[] = [
  ['CE01', 'POL', 'Szczecin', 53.40, 14.62, 70], ['CE02', 'POL', 'Toruń', 53.05, 18.57, 110],
  ['CE03', 'POL', 'Białystok', 53.10, 23.10, 190], ['CE04', 'POL', 'Łódź', 51.72, 19.40, 240],
  ['CE05', 'POL', 'Lublin', 51.20, 22.50, 250], ['CE06', 'CZE', 'Sněžka', 50.70, 15.75, 1500],
  ['CE07', 'CZE', 'Lysá hora', 49.55, 18.45, 1370], ['CE08', 'DEU', 'Erfurt', 50.95, 11.05, 330],
  ['CE09', 'DEU', 'Augsburg', 48.35, 10.85, 540], ['CE10', 'AUT', 'Villach', 46.62, 13.80, 720],
  ['CE11', 'AUT', 'Mariazell', 47.78, 15.32, 920], ['CE12', 'HUN', 'Tapolca', 46.88, 17.45, 220],
  ['CE13', 'HUN', 'Kecskemét', 46.92, 19.65, 170], ['CE14', 'HRV', 'Zagreb', 45.90, 15.97, 980],
  ['CE15', 'HRV', 'Zadar', 44.15, 15.35, 130], ['CE16', 'HRV', 'Pula', 44.90, 13.90, 110],
  ['CE17', 'BIH', 'Banja Luka', 44.75, 17.15, 330], ['CE18', 'SRB', 'Belgrade', 44.70, 20.50, 380],
  ['CE19', 'ROU', 'Cluj', 46.72, 23.55, 760], ['CE20', 'ROU', 'Vrancea', 45.87, 26.72, 640],
  ['CE21', 'ROU', 'Deva', 45.87, 22.88, 310], ['CE22', 'UKR', 'Chernivtsi', 48.28, 25.90, 330],
]

/** Invented monuments in the High Tatras. The last campaign is the first to occupy the last of them. */
// prettier-ignore
export const TATRA: readonly Place[] = [
  ['TA01', 'SVK', 'Skalnaté Pleso', 49.189, 20.234, 1812], ['TA02', 'SVK', 'Lomnický štít', 49.195, 20.213, 2675],
  ['TA03', 'SVK', 'Štrbské Pleso', 49.122, 20.062, 1390], ['TA04', 'SVK', 'Sliezsky dom', 49.156, 20.157, 1712],
  ['TA05', 'SVK', 'Hrebienok', 49.159, 20.225, 1327], ['TA06', 'SVK', 'Podbanské', 49.142, 19.905, 992],
  ['TA07', 'SVK', 'Kriváň', 49.163, 20.000, 2530], ['TA08', 'SVK', 'Ždiar', 49.271, 20.262, 940],
  ['TA09', 'SVK', 'Tatranská Javorina', 49.264, 20.142, 1050], ['TA10', 'SVK', 'Tatranská Kotlina', 49.226, 20.322, 810],
  ['TA11', 'SVK', 'Roháče', 49.207, 19.745, 1610], ['TA12', 'SVK', 'Liptovský Hrádok', 49.040, 19.725, 700],
  ['TA13', 'SVK', 'Važec', 49.060, 19.980, 850], ['TA14', 'SVK', 'Kežmarok', 49.135, 20.430, 680],
  ['TA15', 'POL', 'Kasprowy Wierch', 49.232, 19.982, 2028], ['TA16', 'POL', 'Morskie Oko', 49.201, 20.071, 1450],
  ['TA17', 'POL', 'Gubałówka', 49.307, 19.934, 1165], ['TA18', 'SVK', 'Zelené pleso', 49.210, 20.221, 1592],
]

export const TATRA_TIES = ['GANP', 'BBYS', 'KRAW', 'ZYWI', 'MOPI', 'PENC', 'UZHL', 'JOZE']
