"""What a heading means: its role, and the unit it states."""

import html
import re
import unicodedata
from functools import lru_cache

from agrosolar.weather.variables import NUMERIC, find_unit

# Spellings are compared without case, accents, punctuation, and the words in _FILLERS.
_SPELLINGS = {
    "station": "station stationid stationsid stationcode stationno stationnumber stn stnid staid "
    "site siteid wmo wmoid indicativo numposte estacion estacao 站号 区站号 台站号 지점 観測所",
    "name": "name stationname stationsname staname sitename 站名 지점명 地点",
    "date": "date datum fecha data dates datetime timestamp yyyymmdd obsdate observationdate "
    "messdatum yearmonth 日期 年月日 日付 年月 일시 날짜 дата tarih tanggal aaaammjj",
    "year": "year yr yyyy yy jahr annee ano anno jaar 年 年份 년 год",
    "month": "month mon mo mm monat mois mes mese maand 月 月份 월 месяц",
    "day": "day dd dy dom dayofmonth tag jour dia giorno dag 日 일 день",
    "doy": "doy dayofyear julianday julian jday yday",
    "hour": "hour hh hr hora stunde heure",
    "latitude": "latitude lat latitud breite geobreite geogrbreite 纬度 緯度 위도",
    "longitude": "longitude lon long lng longitud lange geolaenge geogrlaenge 经度 経度 경도",
    "elevation": "elevation elev altitude alt altitud height hght hohe stationshoehe 海拔 標高",
    "wind_height": "windheight",
    "sunshine": "sunshine sun sunhours sunhrs sunh ssd ssh bss bssh sunshinehours sunshinehrs "
    "hoursofsunshine hoursofsun sunshinetime insolacao insolacion heliofania horasdesol horassol "
    "ensoleillement sonnenschein sonnenscheindauer sonnenstunden zonneschijn zonneschijnduur tsun "
    "eliofania solskenstid soltimer solskinstimer uslonecznienie "
    "日照 日照時間 日照时数 日照时间 總日照 일조시간 합계일조시간 일조합",
    "radiation": "radiation rad radn srad rs ghi solar solarradiation solarrad globalradiation "
    "globalsolarradiation globalrad globalsolarexposure glorad grad irrad irradiation "
    "measuredradiation globalstrahlung strahlung radiacion radiacionsolar radiacao rayonnement "
    "rayonnementglobal shortwaveradiation allskysfcswdwn "
    "全天日射量 日射量 总辐射 太阳辐射 일사량 합계일사량",
    "diffuse": "diffuse diffuseradiation diffusesolarradiation dhi diffusstrahlung 散射辐射",
    "tmax": "tmax tx maxt maxtp maxtemp tempmax tairmax t2mmax temp2mmax hightemp tasmax "
    "hochsttemp tempmaxima 最高気温 最高气温 最高氣溫 日最高气温 최고기온",
    "tmin": "tmin tn mint mintp mintemp tempmin tairmin t2mmin temp2mmin lowtemp tasmin "
    "tiefsttemp tempminima 最低気温 最低气温 最低氣溫 日最低气温 최저기온",
    "rain": "rain rainfall precipitation precip prec prcp ppt rr rf niederschlag regen neerslag "
    "lluvia precipitacion precipitacao chuva pluie precipitations pioggia prectotcorr 降水量 降水 "
    "降雨量 일강수량 강수량 осадки",
    "humidity": "humidity rh relativehumidity relhum rhum rh2m luftfeuchte humedad humedadrelativa "
    "umidade umidaderelativa humidite 相对湿度 平均相对湿度 平均湿度 평균상대습도",
    "vapour_pressure": "vapourpressure vaporpressure vp vap vapr ea dampfdruck",
    "wind": "wind windspeed wdsp ws u2 u10 ws2m ws10m windgeschwindigkeit viento vento 平均风速 "
    "平均風速 평균풍속",
    "value": "value wert valor valeur 數值 数值",
    "radiation_source": "radiationsource",
    "diffuse_source": "diffusesource",
    "flags": "flags",
    "derived": "derivedmj",
}
ROLES = (*NUMERIC, "station", "name", "date", "year", "month", "day", "doy")  # for --column
_FILLERS = (
    "daily total sum mean avg average air amount duration bright actual observed diaria diario"
)
_SHORT = {"maximum": "max", "minimum": "min"} | dict.fromkeys(
    ("temperature", "temperatur", "temperatura"), "temp"
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_NO_UNIT = re.compile(r"|-|(daily|total|sum|mean|avg|measured|observed|at|\d+ ?m|[ ,])+", re.I)
_MONTHS = (
    "jan janv januar january janvier enero ene janeiro gennaio gen januari",
    "feb fev fevr februar february fevrier febrero fevereiro febbraio februari",
    "mar mrz mrt marz march mars marzo marco maart",
    "apr avr abr april avril abril aprile",
    "may mai mei mayo maio maggio mag",
    "jun juni june juin junio junho giugno giu",
    "jul juli july juil juillet julio julho luglio lug",
    "aug ago august aout agosto augustus",
    "sep sept set september septembre septiembre setembro settembre",
    "oct okt out ott october oktober octobre octubre outubro ottobre",
    "nov november novembre noviembre novembro",
    "dec dez dic december dezember decembre diciembre dezembro dicembre",
)
MONTH_NUMBERS = {name: n for n, names in enumerate(_MONTHS, 1) for name in names.split()}


def fold(text: str) -> str:
    """Lower case, without accents or compatibility forms."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def key(text: str) -> str:
    """What two spellings of one heading have in common."""
    return re.sub(r"[\W_]", "", fold(text))


_ROLE_OF = {key(word): role for role, words in _SPELLINGS.items() for word in words.split()}


def _role(words: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", words)
    parts = [_SHORT.get(w, w) for w in re.split(r"[\W_]+", fold(spaced))]
    essential = "".join(w for w in parts if w not in _FILLERS.split())
    return _ROLE_OF.get(key(words)) or _ROLE_OF.get(essential)


@lru_cache(maxsize=8192)
def meaning(heading: str) -> tuple[str | None, str]:
    """The role, if the heading is known, and its unit as written (or "")."""
    if len(heading) > 120:
        return None, ""
    text = unicodedata.normalize("NFKC", html.unescape(heading))
    stated = [unit.strip() for unit in _BRACKETS.findall(text) if not _NO_UNIT.fullmatch(unit)]
    name = _BRACKETS.sub(" ", text).strip()
    role = _role(name)
    if role and not stated and role == "sunshine" and re.search("hours|hrs", name, re.I):
        return role, "h"
    if role:
        known = [unit for unit in stated if role in NUMERIC and find_unit(role, unit)]
        return role, (known or stated or [""])[0]
    for cut in re.finditer(r"[\s_,:/.-]+|(?=[°%])", name):  # a unit after the name: sunshine_h
        role, unit = _role(name[: cut.start()]), name[cut.end() :]
        if role in NUMERIC and find_unit(role, unit):
            return role, stated[0] if stated and find_unit(role, stated[0]) else unit
    if not name.isascii() and "/" in name:  # two languages: 年/Year
        return next(filter(None, map(_role, name.split("/"))), None), (stated or [""])[0]
    return None, (stated or [""])[0]


def wind_height(heading: str) -> float | None:
    found = re.search(r"(?<![\d.])(\d{1,2}) ?m(?![/a-z]| s)|^u_?(2|10)\b", heading, re.I)
    return float(found[1] or found[2]) if found else None
