/** A small, made-up file in each format. TEST is at 49° N, 20° E and 1,000 m. */
import { block, matrixBlock, parameterBlock, sinexText } from './sinex-text.js'

export const PLACE = [3940216.66867, 1434121.58396, 4791313.45694]

const lines = (...all: string[]) => `${all.join('\n')}\n`
const receiver = (
  number: string,
  type: string,
  firmware: string,
  installed: string,
  removed = '(CCYY-MM-DDThh:mmZ)',
) => `
${number.padEnd(4)} Receiver Type            : ${type}
     Serial Number            : 77
     Firmware Version         : ${firmware}
     Date Installed           : ${installed}
     Date Removed             : ${removed}`
const antenna = (number: string, type: string, radome: string, up: string, installed: string) => `
${number.padEnd(4)} Antenna Type             : ${type}
     Serial Number            : 5
     Marker->ARP Up Ecc. (m)  : ${up}
     Marker->ARP North Ecc(m) : 0.0010
     Marker->ARP East Ecc(m)  : (F8.4)
     Antenna Radome Type      : ${radome}
     Date Installed           : ${installed}
     Date Removed             : CCYY-MM-DDThh:mmZ`

const crdTitle = ['A made-up network', '-'.repeat(80)]
const xyz = ['X', 'Y', 'Z'].map((axis) => [`STA${axis}`, 'TEST'])

export const SAMPLES = {
  txyz2: lines(
    `TEST 04JUL01 2004.4983 ${PLACE.join(' ')} 0.002 0.001 0.003 0.1 0.2 0.3 0`,
    `TEST 04JUL02 2004.5010 ${PLACE.join(' ')} 0.002 0.001 0.003 0.1 0.2 0.3 0`,
  ),
  tenv3: lines(
    'site YYMMMDD yyyy.yyyy __MJD week d reflon _e0(m) __east(m) ____n0(m) _north(m) u0(m) ____up(m) _ant(m) sig_e(m) sig_n(m) sig_u(m) __corr_en __corr_eu __corr_nu',
    'TEST 04JUL01 2004.4983 53187 1277 4 20.0     0  0.000000 5429627 0.632120 1000 0.000000 0.0000 0.001 0.002 0.003 0.1 0.2 0.3',
    'TEST 04JUL02 2004.5010 53188 1277 5 20.1 -7317 -0.179347 5429627 0.632120  999 1.000000 0.0000 0.001 0.002 0.003 0.1 0.2 0.3',
  ),
  tenv: lines(
    'TEST 04JUL01 2004.4983 53187 1277 4 0.000000 0.000000 0.000000 0.0083 0.001 0.002 0.003 0.1 0.2 0.3',
    'TEST 04JUL02 2004.5010 53188 1277 5 0.010000 0.020000 0.030000 0.0083 0.001 0.002 0.003 0.1 0.2 0.3',
  ),
  'jpl-series': lines(
    '2004.49828884 0.000000 0.000000 0.000000 0.001 0.002 0.003 0.1 0.2 0.3 141955200.00 2004 7 1 12 0 0',
    '2004.50102669 0.010000 0.020000 0.030000 0.001 0.002 0.003 0.1 0.2 0.3 142041300.00 2004 7 2 11 55 0',
  ),
  'pbo-pos': lines(
    'PBO Station Position Time Series. Reference Frame : IGS08',
    '4-character ID: TEST',
    'Station name  : Skalnaté Pleso',
    '*YYYYMMDD HHMMSS JJJJJ.JJJJ X Y Z Sx Sy Sz Rxy Rxz Ryz NLat Elong Height dN dE dU Sn Se Su Rne Rnu Reu Soln',
    ...[1, 2].map(
      (day) =>
        ` 2004070${day} 115900 5318${6 + day}.4993 ${PLACE.join(' ')} 0.002 0.001 0.003 0.1 0.3 0.2 49.0 20.0 1000.0 0.0 0.0 0.0 0.1 0.1 0.1 0.0 0.0 0.0 final`,
    ),
  ),
  'sinex-tms': [
    '%=TMS 1.0 TST 2024:042:00000 TST 2004:183:00000 2004:185:00000 P TEST00SVK\n',
    block('TIMESERIES/REF_COORDINATE', [` TEST00SVK  A ---- P 2004:183:00000  ${PLACE.join('  ')}  IGS14`]),
    block(
      'TIMESERIES/COLUMNS',
      [
        'YYYY-DDD',
        'EAST m',
        'NORTH m',
        'UP mm',
        'SIG_E m',
        'SIG_N m',
        'SIG_U m',
        'CORR_EN',
        'CORR_EU',
        'CORR_NU',
        'NOBS',
      ].map((name, i) => `  ${i + 1} ${name}`),
    ),
    block('TIMESERIES/DATA', [
      ' 2004-183 0.0 0.0 0.0 0.001 0.002 0.003 0.1 0.2 0.3 900',
      ' 2004-184 0.01 0.02 30.0 0.001 0.002 0.003 0.1 0.2 0.3 900',
    ]),
  ].join(''),
  'coordinates-csv': lines(
    'site,date,x,y,z,sx,sy,sz,description',
    `TEST,2004-07-01,${PLACE.join()},0.002,0.001,0.003,Skalnaté Pleso`,
    'TES2,2004-07-01,3940100.5,1434000.25,4791300.125,0.002,0.001,0.003,Štrbské Pleso ľad',
  ),
  'events-csv': lines(
    'site,epoch,kind,end,cause',
    'TEST,2004-07-01,step,,antenna',
    'TEST,2005-01-01,pulse,2005-02-01,snow',
  ),
  'site-log': `     TEST00SVK Site Information Form (site log v2.0)

1.   Site Identification of the GNSS Monument
     Nine Character ID        : TEST00SVK

3.   GNSS Receiver Information
${receiver('3.1', 'TRIMBLE 4700', '1.30', '2000-01-01', '2006-03-01T10:00Z')}
${receiver('3.2', 'TRIMBLE 4700', '1.41', '01-MAR-2006 10:00 UT')}
${receiver('3.x', '(A20, from rcvr_ant.tab; see instructions)', '(A11)', '(CCYY-MM-DDThh:mmZ)')}

4.   GNSS Antenna Information
${antenna('4.1', 'TRM29659.00     NONE', 'NONE', '0.1000', '2000-01-01T00:00Z')}
${antenna('4.10', 'LEIAR25', 'LEIT', '0.1500 m', '2009-05-06Thh:mmZ')}
${antenna('4.2', 'LEIAR25         LEIT', 'LEIT', '0,1000', '2004-07-01T17:00Z')}

5.   Surveyed Local Ties

10.1 Date                     : 2005-01-01/2005-02-01
     Event                    : Snow on the
                              : antenna
`,
  'bernese-sta': lines(
    'TYPE 002: STATION INFORMATION',
    '',
    'STATION NAME          FLG          FROM                   TO         RECEIVER TYPE         ANTENNA TYPE          REC #   ANT #    NORTH      EAST      UP      DESCRIPTION',
    '****************      ***  YYYY MM DD HH MM SS  YYYY MM DD HH MM SS  ********************  ********************  ******  ******  ***.****  ***.****  ***.****  **********************',
    'TEST 11500M001        001  2000 01 01 00 00 00  2004 07 01 23 59 59  TRIMBLE 4700          TRM29659.00     NONE      77       5    0.0010    0.0000    0.1000  Test',
    'TEST 11500M001        001  2004 07 02 00 00 00  2099 12 31 00 00 00  TRIMBLE 4700          LEIAR25         LEIT      77  999999    0.0010    0.0000    0.1000  Test',
    '',
    'TYPE 003: HANDLING OF STATION PROBLEMS',
    '',
    'STATION NAME          FLG          FROM                   TO         REMARK',
    '****************      ***  YYYY MM DD HH MM SS  YYYY MM DD HH MM SS  ************',
    'TEST 11500M001        001  2005 01 01 00 00 00  2005 02 01 00 00 00  snow',
  ),
  'station-info': lines(
    '*SITE  Station Name      Session Start      Session Stop       Ant Ht   HtCod  Ant N    Ant E    Receiver Type         Vers                  SwVer  Receiver SN           Antenna Type     Dome   Antenna SN',
    ' TEST  Test              2000   1  0  0  0  2004 183 17  0  0   0.1000  DHARP   0.0010   0.0000  TRIMBLE 4700          1.30                   1.30  77                    TRM29659.00      NONE   5                     mstinf: a.00o',
    ' TEST  Test              2004 183 17  0  0  2006  60 10  0  0   0.1000  DHARP   0.0010   0.0000  TRIMBLE 4700          1.30                   1.30  77                    LEIAR25          LEIT   5                     mstinf: b.04o',
    ' TEST  Test              2006  60 10  0  0  9999 999  0  0  0   0.1000  DHARP   0.0010   0.0000  TRIMBLE 4700          1.41                   1.41  77                    LEIAR25          UNKN   5                     mstinf: c.06o',
  ),
  'sinex-equipment': [
    '%=SNX 2.01 TST 19:079:00000 TST 00:000:00000 00:000:00000 P 00000 0\n',
    block('SITE/RECEIVER', [
      ' test  A ---- P 00:001:00000 06:060:36000 TRIMBLE 4700         77    1.30',
      ' test  A ---- P 06:060:36000 00:000:00000 TRIMBLE 4700         77    1.41',
    ]),
    block('SITE/ANTENNA', [
      ' test  A ---- P 00:001:00000 04:183:61200 TRM29659.00     NONE 5',
      ' test  A ---- P 04:183:61200 00:000:00000 LEIAR25         LEIT 5',
    ]),
    block('SITE/ECCENTRICITY', [
      ' test  A ---- P 00:001:00000 09:126:00000 UNE   0.1000   0.0010   0.0000',
      ' test  A ---- P 09:126:00000 00:000:00000 UNE   0.1500   0.0010   0.0000',
    ]),
    '%ENDSNX\n',
  ].join(''),
  'ngl-steps': lines(
    'TEST  04JUL01  1  Antenna_Type_Changed',
    'TEST  04JUL01  1  Receiver_Make_and_Model_Changed',
    'TEST  06MAR01  1  Elevation_Cutoff_Changed',
    'TEST  07APR02  2   144.544    92.892  5.9 us1234',
  ),
  discontinuities: block('SOLUTION/DISCONTINUITY', [
    ' TEST  A    1 P 00:000:00000 04:184:00000 P - antenna change',
    ' TEST  A    2 P 04:184:00000 00:000:00000 P -',
  ]),
  ssc: lines(
    '   REFERENCE FRAME:    IGb14    AT EPOCH OF 2010.0',
    'DOMES NB. SITE NAME        TECH. ID.       X/Vx         Y/Vy         Z/Vz.          Sigmas      SOLN  DATA_START     DATA_END   REF. EPOCH',
    '-'.repeat(100),
    `11500M001 Skalnate Pleso    GPS TEST  ${PLACE.join(' ')}  0.001  0.001  0.001  1 00:000:00000 04:183:61200 05:001:00000`,
    '11500M001                                  -.0130       0.0175       0.0106 0.0001 0.0002 0.0003',
    `11500M001 Skalnate Pleso    GPS TEST  ${PLACE.join(' ')}  0.001  0.001  0.001  2 04:183:61200 00:000:00000 05:001:00000`,
    '11500M001                                  -.0131       0.0175       0.0106 0.0001 0.0002 0.0003',
  ),
  'bernese-crd': lines(
    ...crdTitle,
    'LOCAL GEODETIC DATUM: IGS14             EPOCH: 2010-01-01  0:00:00',
    '',
    'NUM  STATION NAME           X (M)          Y (M)          Z (M)     FLAG',
    '',
    `  1  TEST 11500M001    ${PLACE.join('  ')}    A`,
    '  2  TES2              3940100.50000  1434000.25000  4791300.12500',
  ),
  'bernese-vel': lines(
    ...crdTitle,
    'LOCAL GEODETIC DATUM: IGS14',
    '',
    'NUM  STATION NAME           VX (M/Y)       VY (M/Y)       VZ (M/Y)  FLAG   PLATE',
    '',
    '  1  TEST 11500M001         -0.01300        0.01750        0.01060    A    EURA',
  ),
  'globk-vel': lines(
    '* A made-up field',
    '*  Long.  Lat.  E & N Rate  E & N Adj.  E & N +-  RHO  H Rate  H adj.  +- SITE',
    '  20.00000 49.00000  1.10  2.20 0.00 0.00 0.10 0.20  0.500  3.30 0.00 0.30 TEST_GPS*',
    ' 350.00000 39.00000 -1.00 -2.00 0.00 0.00 0.10 0.20 -0.500 -3.00 0.00 0.30 WEST_2PS',
  ),
  'post-seismic': block('SOLUTION/ESTIMATE', [
    '     1 ALOG_E TEST  A ---- 04:183:00000 m    2  1.00000000000000e-02 1.00000e-04',
    '     2 TLOG_E TEST  A ---- 04:183:00000 m    2  5.00000000000000e-01 1.00000e-02',
    '     3 AEXP_H TEST  A ---- 04:183:00000 m    2 -2.00000000000000e-02 1.00000e-04',
    '     4 TEXP_H TEST  A ---- 04:183:00000 m    2  2.00000000000000e+00 1.00000e-02',
  ]),
  sinex: sinexText(
    ['TEST'],
    block('SITE/ANTENNA', [' TEST  A    1 P 04:183:00000 04:183:86370 LEIAR25         LEIT -----']),
    parameterBlock('ESTIMATE', xyz, PLACE),
    matrixBlock('MATRIX_ESTIMATE L COVA', [
      [4e-6, 0, 0],
      [2e-7, 1e-6, 0],
      [18e-7, 6e-7, 9e-6],
    ]),
  ),
}

export const sample = (format: keyof typeof SAMPLES): Buffer => Buffer.from(SAMPLES[format])
